"""Small pieces of phrasing that messages share."""


def counted(number: int, noun: str, plural: str = "") -> str:
    """`1 pair`, `1,200 pairs`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
