"""Users' text, made safe to show on a terminal."""

import unicodedata

# They shape Persian, Indic scripts and emoji, and do no harm.
_JOINERS = "\u200c\u200d"


def visible(text: str) -> str:
    """Spell out escape sequences, direction overrides and whatever else a terminal would act on or hide."""
    if text.isprintable():
        return text
    return "".join(character if _harmless(character) else ascii(character)[1:-1] for character in text)


def _harmless(character: str) -> bool:
    return character.isprintable() or character in _JOINERS or unicodedata.category(character) == "Zs"
