import random

import numpy as np
import pytest

from engine.aligners import find_method
from engine.corpus import Annotation, ListCorpus, Pair
from engine.errors import PlaitError
from engine.formats import ReadOptions, read_corpus
from tests.benchmarks.harness import reference_aer
from tests.support import SAMPLES, SHARED, corpus_of, needs_shared, plait

JOINT = find_method("joint")


@pytest.fixture(scope="module")
def sample():
    return read_corpus([SAMPLES / "en-sv.txt"], ReadOptions())


def links_of(corpus, **settings):
    return [set(each.links) for each in JOINT.run(corpus, settings).links]


def diagonal(length):
    return {(at, at) for at in range(length)}


@needs_shared
@pytest.mark.parametrize(("name", "limit"), [("en-es", 15), ("en-hu", 29), ("ja-en", 53)])
def test_accuracy_on_public_gold(name, limit, tmp_path):
    folder = SHARED / "data" / "words" / name
    plait("align", folder / "corpus.txt", "-o", tmp_path / "links")
    assert reference_aer(folder / "gold.txt", tmp_path / "links") < limit


def test_the_same_text_on_both_sides_gives_the_identity(sample):
    sentences = [pair.source for pair in sample] + [tuple("aaaa"), tuple("abab,ab"), ("x",)]
    assert links_of(ListCorpus(Pair(each, each) for each in sentences)) == [diagonal(len(each)) for each in sentences]


@pytest.mark.parametrize(
    "text", ["one", "to be or not to be", "ja ja ja", "猫 が 魚 を 食べ た 。", "\u0301 \u200d 🙂"]
)
def test_one_pair_is_enough_for_the_identity(text):
    assert links_of(corpus_of(f"{text} ||| {text}")) == [diagonal(len(text.split()))]


@pytest.mark.parametrize("pairs", [1, 3])
def test_a_toy_corpus_is_linked_throughout(pairs):
    lines = ["the house ||| das haus", "the book ||| das buch", "a book ||| ein buch"][:pairs]
    assert links_of(corpus_of(*lines)) == [diagonal(2)] * pairs


@pytest.mark.parametrize("learning", [False, True])
def test_a_guess_at_the_dictionarys_encoding_is_named(learning, tmp_path):
    (tmp_path / "corpus").write_text("the street ||| die straße\n")
    (tmp_path / "gold").write_text("0-0\n")
    (tmp_path / "words").write_text("street\tstraße\n", "cp1252")
    result = plait("align", "corpus", "--dictionary", "words", "-q", *["--learn-from=gold"] * learning, cwd=tmp_path)
    assert "words is not UTF-8; reading it as cp1252" in result.stderr


def test_a_long_pair_is_aligned_to_its_end(sample):
    pairs = sample[:170]
    whole = Pair(*(sum((pair.tokens(side) for pair in pairs), ()) for side in (0, 1)))
    sentence_of = [[number for number, pair in enumerate(pairs) for _ in pair.tokens(side)] for side in (0, 1)]
    links = links_of(ListCorpus([*sample, whole]))[-1]
    inside = [sentence_of[0][i] for i, j in links if sentence_of[0][i] == sentence_of[1][j]]
    assert len(whole.source) > 1500
    assert set(inside) == set(range(170))
    assert len(inside) > 0.98 * len(links)


def test_a_pair_too_large_for_memory_is_refused():
    with pytest.raises(PlaitError, match="pair 2 has 6,000 and 6,000 tokens"):
        links_of(corpus_of("a ||| a", "a " * 6000 + "|||" + " b" * 6000))


def test_empty_sides_keep_their_place():
    found = links_of(corpus_of("|||", "a b ||| a b", "||| c", "d |||", "b ||| b", "|||"))
    assert found == [set(), diagonal(2), set(), set(), diagonal(1), set()]


@pytest.mark.parametrize("lines", [[], ["|||"], ["a |||"], ["||| a", "b |||"]])
def test_a_corpus_without_cells(lines):
    assert links_of(corpus_of(*lines)) == [set()] * len(lines)


def test_threads_change_no_bit(sample):
    corpus = ListCorpus([*sample] * 20)
    one, three = (JOINT.run(corpus, {"threads": threads}).links for threads in (1, 3))
    for column in ("offsets", "source", "target", "confidence"):
        assert np.array_equal(getattr(one, column), getattr(three, column))


@pytest.mark.parametrize("threshold", [0.03, 0.3, 0.9])
def test_links_are_the_cells_that_reach_the_threshold(sample, threshold):
    table = JOINT.run(sample, {"threshold": threshold}).links
    assert (table.linked() == (table.confidence >= threshold)).all()
    assert table.confidence.min() == pytest.approx(min(threshold, 0.1), abs=0.01)
    assert table.confidence.max() <= 1


def test_progress_rises_and_perplexity_falls(sample):
    seen = []
    JOINT.run(sample, {"iterations": 3}, seen.append)
    fractions, perplexity = [each.fraction for each in seen], {each.stage: each.perplexity for each in seen}
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert perplexity["HMM 2/3"] > perplexity["HMM 3/3"] > 1


@pytest.mark.parametrize(
    "entries", ["squirrel\tekorre\nhedgehog\tigelkott\n", "ekorre @ Squirrel\nigelkott @ hedgehog\n"]
)
def test_a_dictionary_settles_words_that_the_corpus_cannot(sample, entries, tmp_path):
    (tmp_path / "words").write_text(entries, "utf-8")
    corpus = ListCorpus([*sample, *corpus_of("We saw squirrels hedgehogs . ||| Vi såg igelkottar ekorrar .")])
    assert links_of(corpus)[-1] == diagonal(5)
    assert links_of(corpus, dictionary=tmp_path / "words")[-1] >= {(2, 3), (3, 2)}


@pytest.mark.parametrize("field", ["lemma", "tag"])
def test_annotations_reveal_links_that_forms_hide(field):
    """Every form is random, and the target is shuffled."""
    chance, annotated, wanted = random.Random(1), [], []
    names = ["".join(chance.choices("abcdefghijklm", k=5)) for _ in range(6)]
    for _ in range(300):
        meanings = chance.sample(names, 3)
        order = chance.sample(range(3), 3) if chance.random() < 0.5 else [0, 1, 2]
        forms = [tuple("".join(chance.choices(script, k=7)) for _ in order) for script in ("abcdefgh", "stuvwxyz")]
        source = tuple(Annotation(**{field: meaning}) for meaning in meanings)
        annotated.append(Pair(*forms, source, tuple(source[at] for at in order)))
        wanted.append({(i, j) for j, i in enumerate(order)})

    def right(pairs):
        return sum(len(found & links) for found, links in zip(links_of(ListCorpus(pairs)), wanted, strict=True))

    assert right(annotated) > right(Pair(pair.source, pair.target) for pair in annotated) + 100
