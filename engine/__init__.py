"""Plait without its screen. Each subpackage's `__all__` is its public interface."""

from engine.errors import InputError, PlaitError

__version__ = "0.1.0"
__all__ = ["InputError", "PlaitError", "__version__"]
