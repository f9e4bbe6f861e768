"""What the explorer knows, apart from how it is painted."""
