"""A line for each piece of work in the background."""

from textual.geometry import Size

from engine.jobs import Progress
from tui.look import Look
from tui.widgets.canvas import Canvas
from tui.widgets.line import Line


class ProgressBars(Canvas):
    def wanted_height(self, room: Size) -> int:
        return len(self.session.busy)

    def painted_from(self) -> object:
        return tuple(self.session.busy.items())

    def paint(self, width: int, height: int) -> list[Line]:
        keys = self.session.keys
        return [
            progress_line(self.look, name, progress, keys["cancel" if name == "search" else "stop_aligner"], width)
            for name, progress in self.session.busy.items()
        ]


def progress_line(look: Look, name: str, progress: Progress, cancel_key: str, width: int) -> Line:
    length = width // 4
    done = round(length * progress.fraction)
    line = Line(look).add(f" {name} ", "key").put(look.glyphs["done"] * done, "key")
    line.put(look.glyphs["empty"] * (length - done), "faint").add(f" {progress.fraction:4.0%}  {progress}")
    hint = Line(look).add(f" {cancel_key}", "key").add(" cancel ", "muted")
    return line.fitted(width - hint.width).join(hint)
