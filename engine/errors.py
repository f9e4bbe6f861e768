"""Errors that are the user's to mend, and so are shown without a traceback."""

from os import PathLike


class PlaitError(Exception):
    """Its text is a complete one-line message."""


class InputError(PlaitError):
    """A fault in a file. `line` counts from 1."""

    def __init__(self, file: str | PathLike[str], cause: str, line: int | None = None) -> None:
        super().__init__(file, cause, line)
        self.file = str(file)
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.cause}"


def cause_of(error: Exception) -> str:
    """The system's words for a failure, without Python's `[Errno 28]`."""
    text = getattr(error, "strerror", None) or str(error) or type(error).__name__
    return text[0].lower() + text[1:]


def message_of(error: Exception) -> str:
    """One line for the user, naming the file where the error knows it."""
    if isinstance(error, PlaitError):
        return str(error)
    file = getattr(error, "filename", None)
    return f"{file}: {cause_of(error)}" if file else cause_of(error)
