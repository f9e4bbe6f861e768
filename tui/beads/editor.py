"""The editor's screen."""

from pathlib import Path

from textual.app import ComposeResult
from textual.geometry import Size

from engine.jobs.task import Task
from tui.beads.actions import GROUP_TITLES
from tui.beads.bars import BeadDetail, BeadFooter, BeadStatus
from tui.beads.desk import Desk
from tui.beads.table import STATES, BeadTable
from tui.look import Look
from tui.screens.stage import Stage
from tui.widgets.dialog_frame import DialogFrame


class Editor(Stage):
    GROUP_TITLES = GROUP_TITLES
    LEGEND = (
        "Beads: sentences that go together",
        [*STATES.values(), ("between", "shared", "a name or number on both sides")],
    )

    def __init__(self, desk: Desk, look: Look) -> None:
        super().__init__(look, desk.keys, desk.notices)
        self.desk = desk
        self.aligner = Task(
            self.from_thread, lambda error: self.notices.say(f"{desk.method} failed: {error}", "error", lingers=True)
        )
        self.for_grid: tuple[Path, int] | None = None
        """The corpus and pair that the word grid is to open once this screen has closed."""
        self._detail = BeadDetail(desk, look, self.aligner)
        self._canvases = BeadStatus(desk, look), BeadTable(desk, look), self._detail, BeadFooter(desk, look)
        self._frame = DialogFrame(look)

    def compose(self) -> ComposeResult:
        self.redraw()
        yield from (*self._canvases, self._frame)

    def on_mount(self) -> None:
        self.set_interval(1, lambda: self.from_thread(self.keep_place))

    def on_unmount(self) -> None:
        self.aligner.cancel()

    def keep_place(self) -> None:
        self.desk.keep_place()

    def redraw(self) -> None:
        room = self.app.size
        for canvas in self._canvases:
            canvas.redraw(room)
        dialog = self.dialogs[-1] if self.dialogs else None
        if dialog or self._frame.display:
            self._frame.show(dialog, Size(room.width, room.height - 2 - self._detail.wanted_height(room)))
