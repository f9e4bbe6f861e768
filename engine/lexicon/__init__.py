"""Dictionaries, concordances and phrases."""
