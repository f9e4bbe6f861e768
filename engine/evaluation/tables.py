"""Scores as Rich tables, in percent."""

from rich import box
from rich.console import Group
from rich.table import Table
from rich.text import Text

from engine.display import visible
from engine.evaluation.report import Report, percent
from engine.evaluation.scoring import Evaluation

__all__ = ["percent", "rich_report", "score_report"]


def score_report(evaluation: Evaluation) -> Group:
    """The table, then what it covers and each run's signature."""
    timed = any(run.seconds is not None for run, _ in evaluation.systems)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("system", overflow="fold")
    for heading in ["precision", "recall", "F1", "AER", "links"] + ["seconds"] * timed:
        table.add_column(heading, justify="right", no_wrap=True)
    best = min((counts.aer for _, counts in evaluation.systems), default=0.0)
    for run, counts in evaluation.systems:
        leads = counts.aer == best and len(evaluation.systems) > 1
        table.add_row(
            Text(visible(run.name)),
            *map(percent, (counts.precision, counts.recall, counts.f1)),
            Text(percent(counts.aer), "bold green" if leads else "bold"),
            f"{counts.predicted:,}",
            *(["" if run.seconds is None else f"{run.seconds:.1f}"] * timed),
        )
    signatures = [Text(visible(run.signature), "dim") for run, _ in evaluation.systems if run.signature]
    return Group(table, Text(), Text(f"{evaluation.coverage}."), *signatures)


def rich_report(report: Report, titled: bool = True) -> Group:
    """The table, then its notes and its signature."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in report.columns:
        heading = Text(visible(column.heading))
        table.add_column(heading, justify="left" if column.kind == "text" else "right", overflow="fold")
    for texts, figures in zip(report.texts(), report.figures(), strict=True):
        cells = zip(texts, figures, strict=True)
        table.add_row(*(Text(visible(text), "bold green" if figure.best else "") for text, figure in cells))
    title = [Text(visible(report.title), "bold"), Text()] if titled else []
    notes = [Text(visible(note)) for note in report.notes]
    notes += [Text(visible(line), "dim") for line in report.signature.splitlines()]
    return Group(*title, table, *[Text()] * bool(notes), *notes)
