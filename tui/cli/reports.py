"""Printing reports, in the format that `--to` names."""

import io
import sys
from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer

from engine.evaluation.rendering import RENDERERS, as_json
from engine.evaluation.report import Report
from tui.cli.flags import flag_group
from tui.cli.output import opened_output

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
    """JSON is one object: `more_json`, and the reports under "tables". Only a table follows the locale's encoding."""
    if to is TableFormat.TABLE:
        _print_tables(reports)
        return
    text = as_json(reports, **more_json) if to is TableFormat.JSON else RENDERERS[to](reports)
    with opened_output(None) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def _print_tables(reports: Sequence[Report]) -> None:
    from rich.console import Console

    from engine.evaluation.tables import RichReport

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    console = Console(width=None if Console().is_terminal else _PIPE_WIDTH)
    for at, report in enumerate(reports):
        if at:
            console.print()
        console.print(RichReport(report, titled=len(reports) > 1))
