"""Aligners that learn a probabilistic model from the corpus."""
