"""Dictionaries, concordances, phrases and translation scores."""
