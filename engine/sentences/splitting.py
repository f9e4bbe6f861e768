"""From running text to sentences.

Unicode's rules, as ICU implements them, find the possible ends in any script. A full stop is then not an end if
sentencex knows the word before it as an abbreviation of the language, or if the document itself treats it as one.
"""

import functools
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import regex

_STOPPED = regex.compile(r"(?<![\p{L}\p{N}.'’])(\p{L}{1,4})(?![\p{L}\p{N}])(\.\s?[\p{Ll}\p{N},]|\.)?")
_INITIALS = regex.compile(r"[\p{Lu}\p{Arabic}\p{Hebrew}]|(\p{L}{1,2}\.)+\p{L}")
_LABEL = re.compile(r"(\d{1,3}(\.\d{1,3})*|[IVX]{1,5}|[a-z])\.")
_OPENERS = "\"'([«»„“‘‚¿¡-–—"
# Japanese goes on after a quoted sentence.
_QUOTATIVE = re.compile("[とって]")
# To ICU a dash continues the sentence, but in many languages it opens a line of dialogue.
_DIALOGUE = regex.compile(r"(?<=[.!?…] )(?=[-–—] ?[¿¡]?\p{Lu})")
_OPEN_QUOTES = "“‘「『（"
# ICU gives the next sentence a French closing mark, which has a space before it, and half of a note's `[1]`.
_CLOSING = re.compile(r"(?<=\s)[»›](\s+|$)|(?<=\[)\d{1,3}\](\[\d{1,3}\])*\s*")
# German writes nouns with a capital, so nothing else tells `am 3. Mai` from the end of a sentence.
_ORDINAL = re.compile(r"\b(de[mnrs]|die|das|[ai]m|zu[mr]|vom|beim|ins) \d{1,3}\.\s*$", re.IGNORECASE)
_GREEK_QUESTION = regex.compile(r"\p{Greek}{2};")


def split_paragraphs(paragraphs: Sequence[str], language: str = "") -> list[list[str]]:
    """The sentences of each paragraph. Nothing but the spaces between them is dropped."""
    abbreviations = _abbreviations(paragraphs)
    language = language.lower().replace("_", "-").partition("-")[0] or "en"
    return [list(_sentences(paragraph, language, abbreviations)) for paragraph in paragraphs]


def _sentences(paragraph: str, language: str, abbreviations: set[str]) -> Iterator[str]:
    from icu4py.breakers import SentenceBreaker

    sentence = ""
    # Greek asks with a semicolon, which ICU knows only for that locale.
    pieces = SentenceBreaker(paragraph, "el" if language == "el" or _GREEK_QUESTION.search(paragraph) else "en")
    for piece in (part for whole in pieces for part in _DIALOGUE.split(whole)):
        if closing := _CLOSING.match(sentence[-1:] + piece, 1):
            sentence, piece = sentence + closing[0], piece[len(closing[0]) :]
        # ICU takes any quotation mark after a full stop for a closing one.
        kept = sentence.rstrip(_OPEN_QUOTES)
        if kept.endswith(("。", "！", "？", "”", "」")):
            sentence, piece = kept, sentence[len(kept) :] + piece
        if sentence.strip() and not _goes_on(sentence, piece, language, abbreviations):
            yield sentence.strip()
            sentence = ""
        sentence += piece
    if sentence.strip():
        yield sentence.strip()


def _goes_on(before: str, after: str, language: str, abbreviations: set[str]) -> bool:
    if not any(map(str.isalnum, after)) or (before.endswith(("」", "』")) and _QUOTATIVE.match(after)):
        return True
    if after.lstrip(_OPENERS + " ")[:1].islower() and not before.rstrip().endswith("."):
        return True  # "Who?" she asked.
    last = before[-40:].split()[-1] if before[-40:].strip() else ""
    if not last.endswith("."):
        return False
    word = last[:-1].lstrip(_OPENERS)
    # Where sentences end in a danda, a full stop abbreviates.
    if (after.rstrip().endswith("।") and len(word) < 5) or _ORDINAL.search(before[-40:]):
        return True
    if word in abbreviations or (word != "I" and _INITIALS.fullmatch(word)) or _LABEL.fullmatch(before.strip()):
        return True
    return word[-1:].isalnum() and word != "I" and _is_known(word, after.split()[0].strip(_OPENERS + ".,!?"), language)


@functools.lru_cache(4096)
def _is_known(word: str, following: str, language: str) -> bool:
    """sentencex never splits inside quotation marks, where half a novel is, so it is shown only the two words."""
    import sentencex

    return len(sentencex.segment(language, f"and {word}. {following} more")) == 1


def _abbreviations(paragraphs: Sequence[str]) -> set[str]:
    """Short words that always have a full stop, and either a capital or a sentence that plainly goes on after it."""
    stopped, bare, going_on = Counter[str](), set(), set()
    for paragraph in paragraphs:
        for word, after in _STOPPED.findall(paragraph):
            if after:
                stopped[word] += 1
            else:
                bare.add(word.lower())
            if len(after) > 1:
                going_on.add(word)
    return {
        word
        for word, count in stopped.items()
        if word.lower() not in bare
        and ((word in going_on and count > 1) or (word.istitle() and len(word) < 4 and count > 2))
    }
