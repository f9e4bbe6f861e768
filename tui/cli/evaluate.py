"""`plait eval`"""

from pathlib import Path
from typing import Annotated

import typer

from engine.formats import ReadOptions, read_corpus
from tui.cli.inputs import with_read_options
from tui.cli.scoring import IncludeEmptyOption, JsonOption, SampleOption, Scorer


@with_read_options
def evaluate(
    gold: Annotated[Path, typer.Argument(metavar="GOLD", help="The right links.", readable=False)],
    predicted: Annotated[
        list[Path], typer.Argument(metavar="PREDICTED...", help="Files of links to score.", readable=False)
    ],
    corpus: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="The text, to check the links against; twice for two files.", readable=False),
    ] = None,
    as_json: JsonOption = False,
    include_empty: IncludeEmptyOption = False,
    sample: SampleOption = None,
    *,
    reading: ReadOptions,
) -> None:
    """Score links against a gold standard: precision, recall, F1 and AER."""
    scorer = Scorer(gold, read_corpus(corpus, reading) if corpus else None, reading, include_empty, sample)
    scorer.print([scorer.read(path) for path in predicted], as_json)
