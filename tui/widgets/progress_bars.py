"""A line for each piece of work in the background."""

from textual.geometry import Size

from engine.jobs import Progress
from tui.look import Look
from tui.state.background import Background
from tui.state.session import Session
from tui.widgets.canvas import Canvas
from tui.widgets.line import Line


class ProgressBars(Canvas):
    def __init__(self, session: Session, look: Look, background: Background) -> None:
        super().__init__(session, look)
        stop, cancel = session.keys["stop_aligner"], session.keys["cancel"]
        self._tasks = (background.aligner, stop), (background.indexer, stop), (background.search, cancel)

    def wanted_height(self, room: Size) -> int:
        return len(self.painted_from())

    def painted_from(self) -> list[tuple[str, Progress, str]]:
        return [(task.name, task.progress, key) for task, key in self._tasks if task.progress]

    def paint(self, width: int, height: int) -> list[Line]:
        return [progress_line(self.look, *bar, width) for bar in self.painted_from()]


def progress_line(look: Look, name: str, progress: Progress, cancel_key: str, width: int) -> Line:
    length = width // 4
    done = round(length * progress.fraction)
    line = Line(look).add(f" {name} ", "key").put(look.glyphs["done"] * done, "key")
    line.put(look.glyphs["empty"] * (length - done), "faint").add(f" {progress.fraction:4.0%}  {progress}")
    hint = Line(look).add(f" {cancel_key}", "key").add(" cancel ", "muted")
    return line.fitted(width - hint.width).join(hint)
