"""The main screen: it lays out the widgets and sends each key to the open dialog or to an action."""

import contextlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.screen import Screen

from engine import PlaitError
from engine.errors import message_of
from tui.look import Look
from tui.state.background import Background
from tui.state.session import Session
from tui.widgets.detail_line import DetailLine
from tui.widgets.detail_pane import DetailPane
from tui.widgets.dialog_frame import DialogFrame
from tui.widgets.footer import KeyFooter
from tui.widgets.grid import Grid
from tui.widgets.legend import Legend
from tui.widgets.pair_list import PairList
from tui.widgets.progress_bars import ProgressBars
from tui.widgets.sentences import Sentences
from tui.widgets.status_bar import StatusBar

if TYPE_CHECKING:
    from tui.screens.dialog import Dialog

_PANE_WIDTH = 30  # As in app.tcss.
_WIDTH_FOR_DETAILS, _WIDTH_FOR_LIST = 120, 150


class Explorer(Screen[None]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__()
        self.session, self.look = session, look
        self.dialogs: list[Dialog] = []
        self.workbench: Dialog | None = None
        self.background = Background(session, self.from_thread)
        self._list, self._details = PairList(session, look), DetailPane(session, look)
        self._middle = [kind(session, look) for kind in (Sentences, Legend, Grid)]
        self._status, self._progress = StatusBar(session, look), ProgressBars(session, look)
        self._notices, self._footer = DetailLine(session, look), KeyFooter(session, look)
        self._frame = DialogFrame(session, look)

    def compose(self) -> ComposeResult:
        self.redraw()
        yield self._status
        yield Horizontal(self._list, Vertical(*self._middle), self._details)
        yield from (self._progress, self._notices, self._footer, self._frame)

    def on_mount(self) -> None:
        self.set_interval(1, self._tick)
        self.call_after_refresh(self._study_gold)

    def on_unmount(self) -> None:
        self.background.close()

    def press(self, key: str) -> None:
        with self.reporting():
            revision = self.session.revision
            self.session.notices.clear()
            if self.dialogs:
                self.dialogs[-1].press(key)
            elif action := self.session.keys.action(key):
                action.handler(self)
            if self.session.revision != revision:
                self.session.keep_place()

    def paste(self, text: str) -> None:
        """Pasted text goes into a field or nowhere: as keys, it would make edits."""
        with self.reporting():
            if self.dialogs:
                self.dialogs[-1].paste(" ".join(text.splitlines()))

    def open(self, dialog: "Dialog") -> None:
        self.dialogs.append(dialog)

    def from_thread(self, work: Callable[[], None]) -> None:
        def run() -> None:
            with self.reporting():
                work()

        with contextlib.suppress(RuntimeError):  # The app has ended.
            self.call_later(run)

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn a failure into a notice, and show whatever has changed."""
        try:
            yield
        except (PlaitError, OSError) as error:
            self.session.notices.say(message_of(error), "error")
        self.redraw()

    def redraw(self) -> None:
        room = self.app.size
        panes = []
        for pane, least in ((self._list, _WIDTH_FOR_LIST), (self._details, _WIDTH_FOR_DETAILS)):
            if pane.display != (room.width >= least):
                pane.display = room.width >= least
            panes += [pane] * (room.width >= least)
        for canvas in (self._status, *panes, self._progress, self._notices, self._footer):
            canvas.redraw(room)
        for middle in self._middle:
            middle.redraw(Size(room.width - _PANE_WIDTH * len(panes), room.height))
        dialog = self.dialogs[-1] if self.dialogs else None
        if dialog or self._frame.display:
            bars = 2 + self._progress.wanted_height(room) + self._notices.wanted_height(room)
            self._frame.show(dialog, Size(room.width, room.height - bars))

    def _tick(self) -> None:
        from tui.handlers.files import notice_outside_changes

        with self.reporting():
            self.session.keep_place()
            notice_outside_changes(self)
        self._study_gold()

    def _study_gold(self) -> None:
        """In slices short enough that no key waits for one."""
        precedents = self.session.precedents
        if not precedents.ready:
            precedents.advance(15)
            if precedents.ready:
                self.redraw()
            else:
                self.set_timer(0.001, self._study_gold)
