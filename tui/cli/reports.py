"""Printing reports, in the format that `--to` names."""

import sys
from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer

from engine.evaluation.rendering import RENDERERS, as_json
from engine.evaluation.report import Report
from tui.cli.flags import flag_group

# Wide enough that no name or figure is cut in a file or a pipe.
_PIPE_WIDTH = 500


class TableFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"


ToOption = Annotated[
    TableFormat,
    typer.Option("--to", metavar="FORMAT", help=f"One of {', '.join(TableFormat)}. JSON and CSV hold fractions."),
]


def _chosen(table_format: TableFormat, json: bool) -> TableFormat:
    if json and table_format not in (TableFormat.TABLE, TableFormat.JSON):
        raise typer.BadParameter(f"--json and --to {table_format} ask for different things")
    return TableFormat.JSON if json else table_format


with_table_format = flag_group(
    "to",
    {
        "table_format": (ToOption, TableFormat.TABLE),
        "json": (Annotated[bool, typer.Option("--json", help="The same as --to json.")], False),
    },
    _chosen,
)
"""Gives a command `--to` and `--json` in place of its keyword-only argument `to: TableFormat`."""


def print_reports(reports: Sequence[Report], to: TableFormat, **more_json: Any) -> None:
    """JSON is one object: `more_json`, and the reports under "tables"."""
    if to is TableFormat.JSON:
        sys.stdout.write(as_json(reports, **more_json))
    elif to is TableFormat.TABLE:
        _print_tables(reports)
    else:
        sys.stdout.write(RENDERERS[to](reports))


def _print_tables(reports: Sequence[Report]) -> None:
    from rich.console import Console

    from engine.evaluation.tables import RichReport

    console = Console(width=None if Console().is_terminal else _PIPE_WIDTH)
    for at, report in enumerate(reports):
        if at:
            console.print()
        console.print(RichReport(report, titled=len(reports) > 1))
