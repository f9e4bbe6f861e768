"""Every run's scores against the gold as it stands, saved or not."""

from typing import TYPE_CHECKING

from engine.corpus import Run
from engine.evaluation.counts import Counts, count_pairs, total
from engine.evaluation.report import percent
from tui.actions import ACTIONS
from tui.screens.dialog import Dialog, ListCursor
from tui.widgets.line import Line

if TYPE_CHECKING:
    from tui.screens.explorer import Explorer

_COLUMNS = {"precision": 10, "recall": 8, "F1": 8, "AER": 8, "missed": 8, "spurious": 9}
# Enough for a steady figure, and quick on any corpus.
_PAIRS_COMPARED = 5_000


class Scores(Dialog):
    WIDTH = 80
    title = "Scores"

    def __init__(self, explorer: "Explorer") -> None:
        super().__init__(explorer)
        self._cursor = ListCursor()

    def paint(self, width: int, height: int) -> list[Line]:
        runs, active = self.session.runs.all, self.session.runs.active
        if not runs:
            text = f"There is no run to score yet. Press {self.keys['align']} to run an aligner, or open with --links."
            return self.paragraph(text, width)
        self._cursor.at = runs.index(active) if active else 0
        systems, caption = self._systems(runs)
        notes = [self.line(), *self.paragraph(caption, width, "muted")]
        if active and active.signature:
            notes += self.paragraph(active.signature, width, "muted")
        name_width = width - sum(_COLUMNS.values())
        heading = self.line().column("  run", name_width, "muted")
        for name, size in _COLUMNS.items():
            heading.column(name, size, "muted", right=True)
        shown = self._cursor.visible(height - len(notes) - 1, len(runs))
        return [heading, *(self._row(runs[at], systems[at], name_width) for at in shown), *notes]

    def hints(self) -> list[tuple[str, str]]:
        keys = self.keys
        own = [
            (f"{keys['down']}/{keys['up']}", "run"),
            (f"{keys['raise_threshold']}/{keys['lower_threshold']}", "threshold"),
            (keys["sort"], "worst pairs"),
        ]
        return [*(own if self.session.runs.all else []), *super().hints()]

    def press(self, key: str) -> None:
        runs, action = self.session.runs, self.action(key)
        if runs.all and (step := self.step(key)):
            self._cursor.move(step, len(runs.all))
            runs.active_name = runs.all[self._cursor.at].name
        elif action in ("raise_threshold", "lower_threshold", "next_run", "previous_run"):
            ACTIONS[action].handler(self.explorer)
        elif action in ("sort", "align", "save"):
            self.close()
            ACTIONS[action].handler(self.explorer)
        elif key == "enter" or action == "scores":
            self.close()
        else:
            super().press(key)

    def _systems(self, runs: list[Run]) -> tuple[list[Counts], str]:
        evaluation = self.session.scores.evaluation(runs)
        if evaluation.scored_pairs:
            return [counts for _, counts in evaluation.systems], f"{evaluation.coverage}."
        reference = self.session.runs.active or runs[0]
        pairs = min(len(self.session.corpus), _PAIRS_COMPARED)
        links = reference.links.section(0, pairs)
        caption = f"No gold yet, so this is only agreement with {reference.name}, on pairs 1 to {pairs:,}."
        return [total(count_pairs(links, run.links)) for run in runs], caption

    def _row(self, run: Run, counts: Counts, name_width: int) -> Line:
        line = self.row(run is self.session.runs.active).column(f" {run.name}", name_width - 1)
        figures = [*map(percent, (counts.precision, counts.recall, counts.f1, counts.aer))]
        figures += [f"{counts.missed:,}", f"{counts.spurious:,}"]
        for figure, (name, size) in zip(figures, _COLUMNS.items(), strict=True):
            line.column(figure, size, "strong" if name == "AER" else "text", right=True)
        return line
