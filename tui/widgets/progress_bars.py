"""A line for each piece of work in the background."""

from textual.geometry import Size

from tui.widgets.canvas import Canvas
from tui.widgets.line import Line


class ProgressBars(Canvas):
    def wanted_height(self, room: Size) -> int:
        return len(self.session.busy)

    def painted_from(self) -> object:
        return tuple(self.session.busy.items())

    def paint(self, width: int, height: int) -> list[Line]:
        lines, length, glyphs = [], width // 4, self.look.glyphs
        for name, progress in self.session.busy.items():
            done = round(length * progress.fraction)
            line = self.line().add(f" {name} ", "key").put(glyphs["done"] * done, "key")
            line.put(glyphs["empty"] * (length - done), "faint").add(f" {progress.fraction:4.0%}  {progress}")
            key = self.session.keys["cancel" if name == "search" else "stop_aligner"]
            hint = self.line().add(f" {key}", "key").add(" cancel ", "muted")
            lines.append(line.fitted(width - hint.width).join(hint))
        return lines
