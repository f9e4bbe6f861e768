"""`plait eval`"""

from pathlib import Path
from typing import Annotated

import typer

from engine.formats import ReadOptions, read_corpus
from tui.cli.inputs import with_read_options
from tui.cli.reports import TableFormat, with_table_format
from tui.cli.scoring import Scorer, Scoring, with_scoring


@with_read_options
@with_scoring
@with_table_format
def evaluate(
    gold: Annotated[Path, typer.Argument(metavar="GOLD", help="The right links.", readable=False)],
    predicted: Annotated[
        list[Path], typer.Argument(metavar="PREDICTED...", help="Files of links to score.", readable=False)
    ],
    corpus: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="The text, to check the links against; twice for two files.", readable=False),
    ] = None,
    *,
    to: TableFormat,
    scoring: Scoring,
    reading: ReadOptions,
) -> None:
    """Score links against a gold standard, and analyse the errors."""
    scorer = Scorer(gold, predicted, read_corpus(corpus, reading) if corpus else None, scoring, reading)
    scorer.print(scorer.study(scorer.runs), to)
