"""Any report, with a cursor on its figures. Enter lists the pairs behind one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from engine import InputError, PlaitError
from engine.evaluation.report import Report
from tui.screens.dialog import Dialog
from tui.screens.figure_pairs import FigurePairs
from tui.screens.prompt import Prompt
from tui.widgets.line import Line
from tui.widgets.report_table import ReportTable
from tui.widgets.text_field import TextField

if TYPE_CHECKING:
    from tui.screens.explorer import Explorer

_SIDEWAYS = {"left": -1, "right": 1, "far_left": -(10**9), "far_right": 10**9}
_TURNS = {"tab": 1, "shift+tab": -1}


class ReportView(Dialog):
    """Each report is a page, and Tab turns them."""

    WIDTH = 110

    def __init__(self, explorer: "Explorer", *reports: Report) -> None:
        super().__init__(explorer)
        self._pages: list[ReportTable] = []
        self._page = 0
        self.show(reports)

    @property
    def table(self) -> ReportTable:
        return self._pages[self._page]

    def show(self, reports: Sequence[Report]) -> None:
        """Replace the reports, and keep the cursor's place."""
        pages = [ReportTable(report, self.look) for report in reports]
        for page, old in zip(pages, self._pages, strict=False):
            page.move(old.row - page.row, old.column - page.column)
        self._pages, self._page = pages, min(self._page, len(pages) - 1)

    def paint(self, width: int, height: int) -> list[Line]:
        report = self.table.report
        self.title = report.title + (f" ({self._page + 1}/{len(self._pages)})" if len(self._pages) > 1 else "")
        notes = [line for note in report.notes for line in self.paragraph(note, width, "muted")]
        notes += [line for text in report.signature.splitlines() for line in self.paragraph(text, width, "faint")]
        notes = notes[: max(height // 4, height - len(report.rows) - 2)]
        return [*self.table.paint(width, height - len(notes) - 1), *[self.line()] * bool(notes), *notes]

    def hints(self) -> list[tuple[str, str]]:
        chosen = self.table.chosen
        return [
            *[("enter", "pairs")] * bool(chosen and chosen[0].pairs is not None),
            *[("tab", "next page")] * (len(self._pages) > 1),
            (self.keys["export_pair"], "export"),
            *super().hints(),
        ]

    def press(self, key: str) -> None:
        action = self.action(key)
        if key == "enter":
            self._list_pairs()
        elif key in _TURNS:
            self._page = (self._page + _TURNS[key]) % len(self._pages)
        elif action in _SIDEWAYS:
            self.table.move(0, _SIDEWAYS[action])
        elif action == "export_pair":
            question = "The name's ending chooses: .csv, .json, .md or .tex"
            field = TextField("table.csv", suggested=True)
            self.explorer.open(Prompt(self.explorer, "Export the table", question, field, self._export))
        else:
            self.table.move(self.step(key), 0)
            super().press(key)

    def _list_pairs(self) -> None:
        if not (chosen := self.table.chosen):
            return
        figure = chosen[0]
        cells = {pair: cell for pair, cell in figure.behind().items() if pair < len(self.session.corpus)}
        if not cells:
            self.session.notices.say("No pair lies behind this figure.")
            return
        if any(run.name == figure.run for run in self.session.runs.all):
            self.session.runs.active_name = figure.run
        self.explorer.open(FigurePairs(self.explorer, self.table.place, figure.about, cells))

    def _export(self, text: str) -> None:
        from engine.evaluation.rendering import RENDERERS, SUFFIXES
        from engine.files import replacing
        from tui.handlers.files import typed_path

        path = typed_path(text)
        if path.suffix.lower() not in SUFFIXES:
            raise PlaitError(f"The name must end with one of {', '.join(SUFFIXES)}.")
        if path.exists():
            raise InputError(path, "exists already; choose another name")
        with replacing(path) as stream:
            rendered = RENDERERS[SUFFIXES[path.suffix.lower()]]([self.table.report])
            stream.write(rendered.encode(errors="backslashreplace"))
        self.session.notices.say(f"Wrote {path}.", "good")
