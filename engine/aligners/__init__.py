"""Word aligners: `find_method("joint").run(corpus)`."""

from engine.aligners.method import Method
from engine.aligners.registry import DEFAULT_METHOD, METHODS, find_method

__all__ = ["DEFAULT_METHOD", "METHODS", "Method", "find_method"]
