"""Help, the palette and the terminal."""

from tui.app import StageApp
from tui.screens.help import Help, Messages
from tui.screens.palette import Palette
from tui.screens.stage import Stage


def show_help(stage: Stage) -> None:
    stage.open(Help(stage))


def palette(stage: Stage) -> None:
    stage.open(Palette(stage))


def messages(stage: Stage) -> None:
    stage.open(Messages(stage))


def redraw(stage: Stage) -> None:
    assert isinstance(stage.app, StageApp)
    stage.app.repaint()


def suspend(stage: Stage) -> None:
    stage.keep_place()
    stage.app.action_suspend_process()
