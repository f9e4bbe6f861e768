"""The yardstick for the explorer: the least that a Textual app with NumPy and a cursor on a grid can do."""

import numpy as np
from rich.segment import Segment
from rich.style import Style
from textual.app import App
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

CELLS = np.full((20, 30), "· ")


class BareGrid(Widget):
    row = column = 0

    def render_line(self, y):
        cells = CELLS[y].tolist() if y < len(CELLS) else ["bare grid"]
        if y != self.row:
            return Strip([Segment("".join(cells), Style())])
        before, after = "".join(cells[: self.column]), "".join(cells[self.column + 1 :])
        return Strip([Segment(before, Style()), Segment("+ ", Style(reverse=True)), Segment(after, Style())])


class BareApp(App):
    def compose(self):
        yield BareGrid()

    def on_key(self, event):
        grid = self.query_one(BareGrid)
        was = grid.row
        grid.row = (grid.row + (event.key == "j") - (event.key == "k")) % CELLS.shape[0]
        grid.column = (grid.column + (event.key == "l") - (event.key == "h")) % CELLS.shape[1]
        grid.refresh(*(Region(0, row, self.size.width, 1) for row in (was, grid.row)))


if __name__ == "__main__":
    BareApp().run()
