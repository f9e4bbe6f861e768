"""From a corpus to its lexicon."""

from engine import __version__
from engine.aligners import DEFAULT_METHOD, METHODS, find_method
from engine.aligners.statistical.encoding import encode
from engine.corpus import Corpus, Run
from engine.errors import PlaitError
from engine.formats.writing import languages_of
from engine.jobs.progress import Reporter, ignore_progress
from engine.lexicon.counting import count_links
from engine.lexicon.dictionary import Lexicon

NATOOLS = "natools"
LEXICON_METHODS = (*METHODS, NATOOLS)


def learn_lexicon(
    corpus: Corpus,
    method: str | Run = DEFAULT_METHOD,
    *,
    units: bool = False,
    bigrams: bool = False,
    report: Reporter = ignore_progress,
) -> Lexicon:
    """From `natools`, an aligner's name or links at hand. Words are lower-cased.

    `units` makes one entry of words that are linked as a group. `bigrams` makes every entry two words.
    """
    if isinstance(method, str) and method not in LEXICON_METHODS:
        raise PlaitError(f"there is no method '{method}'; choose from {', '.join(LEXICON_METHODS)}")
    if bigrams and method != NATOOLS:
        raise PlaitError(f"bigrams are learned by {NATOOLS} alone; from links, --units gives entries of several words")
    if units and method == NATOOLS:
        raise PlaitError(f"{NATOOLS} makes no links, so it has no units; --bigrams gives entries of two words")
    if method == NATOOLS:
        from engine.lexicon import natools

        source, target = encode(corpus, report)
        texts = (natools.bigrams(source), natools.bigrams(target)) if bigrams else (source, target)
        dictionaries, signature = natools.estimate(texts, report), f"{NATOOLS}|version:{__version__}"
    else:
        run = method if isinstance(method, Run) else find_method(method).run(corpus, None, report)
        dictionaries = count_links(encode(corpus), run.links, units=units, partial=not run.method)
        signature = run.signature or run.name
    entries = "|entries:units" * units + "|entries:bigrams" * bigrams
    return Lexicon(dictionaries, f"{signature}{entries}|corpus:{corpus.name}", languages_of(corpus, ()))
