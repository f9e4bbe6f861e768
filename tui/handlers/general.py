"""Help, the palette and the terminal."""

from tui.app import PlaitApp
from tui.screens.explorer import Explorer
from tui.screens.help import Help, Messages
from tui.screens.palette import Palette


def show_help(explorer: Explorer) -> None:
    explorer.open(Help(explorer))


def palette(explorer: Explorer) -> None:
    explorer.open(Palette(explorer))


def messages(explorer: Explorer) -> None:
    explorer.open(Messages(explorer))


def redraw(explorer: Explorer) -> None:
    assert isinstance(explorer.app, PlaitApp)
    explorer.app.repaint()


def suspend(explorer: Explorer) -> None:
    explorer.session.keep_place()
    explorer.app.action_suspend_process()
