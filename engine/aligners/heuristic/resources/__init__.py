"""A linguist's files: word lists, suffix sets, tag patterns and rules."""
