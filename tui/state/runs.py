"""The runs that are open, and which of them is on show."""

import itertools
from dataclasses import replace

from engine.corpus import Run


class Runs:
    def __init__(self) -> None:
        self._originals: dict[str, Run] = {}
        self._shown: dict[str, Run] = {}
        self.thresholds: dict[str, float] = {}
        self.active_name = ""
        self.comparing = True
        self.hidden = False

    @property
    def all(self) -> list[Run]:
        return [] if self.hidden else list(self._shown.values())

    @property
    def active(self) -> Run | None:
        return None if self.hidden else self._shown.get(self.active_name)

    @property
    def rival(self) -> Run | None:
        """The run before the active one, which stands in for gold where there is none."""
        if not (self.comparing and self.active and len(self._shown) > 1):
            return None
        return self.all[list(self._shown).index(self.active_name) - 1]

    def add(self, run: Run) -> Run:
        """Show a run, under a name of its own. It replaces an earlier one that had the same settings."""
        twin = next((old for old in self._originals.values() if run.signature and old.signature == run.signature), None)
        names = itertools.chain([run.name], (f"{run.name} {number}" for number in itertools.count(2)))
        run = replace(run, name=twin.name if twin else next(name for name in names if name not in self._shown))
        self._originals[run.name] = self._shown[run.name] = run
        self.thresholds.pop(run.name, None)
        self.active_name = run.name
        return run

    def remove(self, name: str) -> None:
        del self._originals[name], self._shown[name]
        self.thresholds.pop(name, None)
        self.active_name = next(reversed(self._shown), "")

    def switch(self, step: int) -> None:
        """Go round the runs and the gold alone."""
        names = [*self._shown, ""]
        self.active_name = names[(names.index(self.active_name) + step) % len(names)]

    def threshold(self, name: str) -> float:
        return self.thresholds.get(name, self._own_threshold(name))

    def set_threshold(self, name: str, threshold: float) -> None:
        original = self._shown[name] = self._originals[name]
        self.thresholds.pop(name, None)
        if threshold != self._own_threshold(name):
            self.thresholds[name] = threshold
            signature = original.signature and f"{original.signature}|shown-at:{threshold:g}"
            self._shown[name] = replace(original, links=original.links.with_threshold(threshold), signature=signature)

    def _own_threshold(self, name: str) -> float:
        return float(self._originals[name].settings.get("threshold", 0))
