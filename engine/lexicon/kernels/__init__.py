"""Compiled loops. They have a folder to themselves, since any change in it compiles them again."""
