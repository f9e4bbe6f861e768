"""The keys, from the table of actions, and what the glyphs mean. Also the earlier messages."""

import itertools

from tui.actions import ACTIONS, GROUP_TITLES
from tui.keymap import keymap_path
from tui.screens.dialog import Pager
from tui.widgets.line import Line

_GLYPHS = {
    "agreed": "sure; the run agrees",
    "missed": "sure; the run missed it",
    "spurious": "in the run, not in the gold",
    "possible": "possible",
    "possible_found": "possible; the run has it",
    "proposed": "proposed; brighter is surer",
    "candidate": "weighed, and not proposed",
    "both": "no gold; both runs have it",
    "only_rival": "no gold; only the other run",
    "untranslated": "untranslated",
}
_COLUMN, _KEYS = 38, 10


class Help(Pager):
    WIDTH = 120
    title = "Help"

    def text(self, width: int) -> list[Line]:
        sections = [self._section(group) for group in GROUP_TITLES]
        sections.append(self._legend())
        columns: list[list[Line]] = [[] for _ in range(max(1, width // _COLUMN))]
        for section in sections:
            min(columns, key=len).extend([*section, self.line()])
        lines = []
        for parts in itertools.zip_longest(*columns, fillvalue=self.line()):
            lines.append(self.line())
            for part in parts:
                lines[-1].join(part.fitted(width // len(columns)))
        return lines + self.paragraph(f"Change keys in {keymap_path()}", width, "muted")

    def press(self, key: str) -> None:
        if self.action(key) == "show_help":
            self.close()
        else:
            super().press(key)

    def _section(self, group: str) -> list[Line]:
        lines = [self.line().add(GROUP_TITLES[group], "strong")]
        for action in ACTIONS.values():
            if action.group == group:
                keys = " ".join(self.keys.labels(action.name)) or f"via {self.keys['palette']}"
                lines.append(self.line().column(keys, _KEYS, "key").add(action.summary))
        return lines

    def _legend(self) -> list[Line]:
        rows = [self.line().column(self.look.glyphs[mark], 3, mark).add(text) for mark, text in _GLYPHS.items()]
        return [self.line().add("In the grid", "strong"), *rows]


class Messages(Pager):
    title = "Messages, newest first"

    def text(self, width: int) -> list[Line]:
        notices = reversed(self.session.notices.history)
        lines = [line for text, role, _ in notices for line in self.paragraph(text, width, role)]
        return lines or self.paragraph("None so far.", width)
