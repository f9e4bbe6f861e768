import pickle

from hypothesis import given
from hypothesis import strategies as st

from engine.corpus import Alignment, LinkKind, LinkTable, Side, Unit
from tests.strategies import alignments, cells, positions
from tests.support import corpus_of


def test_a_unit_may_be_discontinuous():
    alignment = Alignment({(0, 0), (3, 0), (1, 2)}, {(3, 4)})
    assert alignment.units() == [Unit((0, 3), (0, 4)), Unit((1,), (2,))]


@given(alignments)
def test_every_link_is_in_exactly_one_unit(alignment):
    units = alignment.units()
    for i, j in alignment.links:
        assert [(i in unit.source, j in unit.target) for unit in units if i in unit.source or j in unit.target] == [
            (True, True)
        ]


@given(alignments, positions, st.sampled_from(Side), cells)
def test_a_word_is_never_both_linked_and_untranslated(alignment, position, side, cell):
    marked = alignment.with_untranslated(side, position)
    assert not marked.links_of(side, position)
    linked = marked.with_links([cell], LinkKind.POSSIBLE)
    assert (position in linked.untranslated(side)) == (cell[side] != position)


@given(st.lists(alignments), positions)
def test_a_table_gives_back_its_alignments(given_alignments, position):
    marked = [alignment.with_untranslated(Side.TARGET, position) for alignment in given_alignments]
    table = LinkTable.of(marked)
    assert list(pickle.loads(pickle.dumps(table))) == marked
    assert list(table.section(1, len(marked) + 2)) == [*marked, Alignment(), Alignment()][1:]


def test_a_threshold_links_exactly_the_cells_that_reach_it():
    confidence = {(0, 0): 0.75, (0, 1): 0.5, (1, 1): 0.25}
    table = LinkTable.of([Alignment({(0, 0), (0, 1)}, confidence=confidence, reasons={(0, 0): "cognate"})])
    assert table.with_threshold(0.6)[0].links == {(0, 0)}
    assert table.with_threshold(0.6).with_threshold(0.25)[0].links == set(confidence)
    assert (table[0].confidence, table[0].reasons) == (confidence, {(0, 0): "cognate"})


def test_the_fingerprint_sees_where_sides_and_pairs_divide():
    corpora = [["a b ||| c"], ["a ||| b c"], ["a ||| b", "c |||"], ["a b ||| C"]]
    assert len({corpus_of(*lines).fingerprint for lines in corpora}) == len(corpora)
