"""Random alignments for property tests."""

from hypothesis import strategies as st

from engine.corpus import Alignment

SIZE = 5
positions = st.integers(0, SIZE - 1)
cells = st.tuples(positions, positions)
alignments = st.builds(Alignment, st.frozensets(cells, max_size=8), st.frozensets(cells, max_size=4))
