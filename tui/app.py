"""The Textual app: it owns the terminal, and hands keys to the screen."""

import threading
from collections.abc import Callable

from textual import events
from textual.app import App

from tui.look import Look
from tui.screens.explorer import Explorer
from tui.screens.stage import Stage
from tui.state.session import Session
from tui.terminal.charset import is_ascii_locale
from tui.terminal.driver import FrugalDriver
from tui.terminal.hangup import on_hangup
from tui.terminal.keys import keys_of


class StageApp(App[None], inherit_bindings=False):
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, make_stage: Callable[[Look], Stage], ascii_only: bool | None = False) -> None:
        super().__init__(driver_class=FrugalDriver, ansi_color=True)
        ascii_only = is_ascii_locale() if ascii_only is None else ascii_only
        colours = {"truecolor": 256, "256": 256, None: 0}.get(self.console.color_system, 16)
        self.stage = make_stage(Look(0 if self.no_color else colours, ascii_only))

    def get_default_screen(self) -> Stage:
        return self.stage

    def on_mount(self) -> None:
        if not self.is_headless and threading.current_thread() is threading.main_thread():
            on_hangup(self._leave_after_waiting_keys)

    async def on_event(self, event: events.Event) -> None:
        # Keys are handled here, in the order typed. Through Textual's bindings, those typed just after
        # a dialog opens or closes would reach the wrong place.
        if isinstance(event, events.Key):
            for key in keys_of(event):
                if self.return_code is None:
                    self.stage.press(key)
        elif isinstance(event, events.Paste):
            self.stage.paste(event.text)
        else:
            await super().on_event(event)

    def on_stage_resized(self) -> None:
        # Not at the app's own Resize: frames of the old size still follow that, and spoil the last column.
        self.repaint()

    def repaint(self) -> None:
        """Send the whole screen again."""
        self.stage.redraw()
        self._forget_frames()
        self.stage.refresh(layout=True)

    def _forget_frames(self) -> None:
        if isinstance(self._driver, FrugalDriver):
            self._driver.frames.forget()

    def _leave_after_waiting_keys(self, status: int) -> None:
        self.call_later(self.exit, return_code=status)


class PlaitApp(StageApp, inherit_bindings=False):
    """The word grid."""

    def __init__(self, session: Session, ascii_only: bool | None = False) -> None:
        super().__init__(lambda look: Explorer(session, look), ascii_only)
        assert isinstance(self.stage, Explorer)
        self.explorer = self.stage
