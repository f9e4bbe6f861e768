"""The workbench's tables, made in a thread from a copy of the gold as it stands."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine import PlaitError
from engine.annotation.summary import confirmed_pairs
from engine.annotation.text_fixes import text_of_file
from engine.annotation.versions import followed
from engine.corpus import LinkTable, Run
from engine.errors import message_of
from engine.evaluation.catalogue import TABLES, make_report
from engine.evaluation.picking import overlaid
from engine.evaluation.report import Report
from engine.evaluation.scope import Options, Standard
from engine.evaluation.study import Study
from engine.evaluation.trials import Trial
from engine.formats import ReadOptions, read_links
from engine.jobs import Progress
from tui.state.session import Session

PAGES = {name: table.summary for name, table in TABLES.items()} | {
    "stats": "tokens, types, lengths, link shapes, progress",
    "sweep": "a grid of settings, modules on and off, corpus sizes",
}
# Without gold: enough for a steady figure, and quick on any corpus.
_PAIRS_COMPARED = 5_000
# The scores of this many pairs take a few milliseconds, so they are there before the next key.
_PAIRS_AT_ONCE = 2_000
_WAIT_SECONDS = _SECONDS_BETWEEN_REPORTS = 0.1

Outcome = Sequence[Report] | str
"""A page's tables, or why it has none."""


class Workbench:
    """`wake` asks the screen's thread to paint again."""

    def __init__(self, session: Session, wake: Callable[[], None]) -> None:
        self._session, self._wake = session, wake
        self.options = Options()
        self.baseline = ""
        self.other_golds: tuple[Path, ...] = ()
        self.trials: tuple[Trial, ...] = ()
        self.progress = Progress("starting", 0)
        self._inputs: object = None
        self._followed_trials: list[Trial] = []
        self._made: dict[str, Outcome] = {}
        self._studies: dict[bool, Study] = {}
        self._thread: threading.Thread | None = None
        self._making, self._reported = "", 0.0

    def page(self, name: str) -> Outcome | None:
        """`None` while it is being made."""
        session = self._session
        if name == "sweep" and name in session.busy:
            return f"The sweep is running, and goes on if you close this; {session.keys['stop_aligner']} cancels it."
        settings = (self.options, self.baseline, self.other_golds, self.trials, session.blind)
        inputs = (session.revision, len(session.gold.unsaved), session.scores.sample, session.runs.all, settings)
        if inputs != self._inputs:
            self.stop()
            self._inputs, self._made, self._studies = inputs, {}, {}
            self._followed_trials = [each._replace(run=session.runs.followed(each.run)) for each in self.trials]
        if name != self._making:
            self.stop()
        if name not in self._made and not self._making:
            self._start(name)
        return self._made.get(name)

    def stop(self) -> None:
        self._thread, self._making = None, ""

    def _start(self, name: str) -> None:
        made = self._made
        if lacking := self._lacking(name):
            made[name] = lacking
            return
        try:
            work = self._prepare(name)
        except (PlaitError, OSError) as error:
            made[name] = f"No table: {message_of(error)}."
            return

        def run() -> None:
            try:
                outcome: Outcome = work()
            except (PlaitError, OSError, MemoryError) as error:
                outcome = f"No table: {message_of(error)}."
            if self._thread is thread:
                made[name] = outcome
                self._wake()

        thread = self._thread = threading.Thread(target=run, daemon=True)
        self._making, self.progress = name, Progress("starting", 0)
        thread.start()
        quick = name == "scores" and 0 < self._session.scores.scored.sum() <= _PAIRS_AT_ONCE and not self.other_golds
        thread.join(None if quick else _WAIT_SECONDS)

    def _report(self, progress: Progress) -> None:
        if threading.current_thread() is not self._thread:
            raise PlaitError("cancelled")
        self.progress = progress
        if time.monotonic() - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            self._wake()

    def _lacking(self, name: str) -> str:
        session = self._session
        if name != "stats" and session.blind:
            return "Blind mode hides the runs and their scores."
        if name == "sweep" and not self.trials:
            return "A sweep runs an aligner many times: over settings, modules or corpus sizes. Press S to set one up."
        if name in TABLES and not session.runs.all:
            return (
                f"There is no run to score yet. Press {session.keys['align']} to run an aligner, or open with --links."
            )
        return ""

    def _prepare(self, name: str) -> Callable[[], Sequence[Report]]:
        """Copy what may change, and return the slow part."""
        session, options, studies = self._session, self.options, self._studies
        trials = self._followed_trials
        corpus, runs, sample = session.corpus, session.runs.all, session.scores.sample
        saved, gold_name = session.gold.file.links.table, session.gold.file.path.name
        records = {pair: entry.record for pair, entry in session.gold.entries.items()}
        scored, unsaved = session.scores.scored.copy(), set(session.gold.unsaved)
        others = [self._other_gold(path) for path in self.other_golds]
        baseline = next((run for run in runs if run.name == self.baseline), None)

        def gold() -> LinkTable:
            return overlaid(saved, {pair: records[pair].alignment for pair in unsaved})

        def study(runs: Sequence[Run]) -> Study:
            if not scored.any():
                reference = baseline or runs[0]
                pairs = np.ones(min(len(corpus), _PAIRS_COMPARED), np.bool_)
                return Study(
                    [Standard(reference.name, reference.links, pairs)], runs, corpus, options, None, self._report
                )
            own = Standard(gold_name, gold(), scored[: max(len(saved), np.flatnonzero(scored)[-1] + 1)])
            return Study([own, *(read() for read in others)], runs, corpus, options, sample, self._report)

        def statistics() -> Sequence[Report]:
            from engine.evaluation.statistics import lengths_report, links_report, progress_report, text_report

            links = links_report(corpus, {gold_name: gold()} | {run.name: run.links for run in runs}, self._report)
            progress = progress_report(corpus, saved, records, unsaved)
            return [text_report(corpus, self._report), lengths_report(corpus), links, progress]

        def scores() -> Sequence[Report]:
            from engine.evaluation.trial_tables import trial_reports

            if (swept := name == "sweep") not in studies:
                studies[swept] = study([trial.run for trial in trials] if swept else runs)
            made = studies[swept]
            made.baseline = baseline if baseline and not swept else made.runs[0]
            reports = trial_reports(made, trials) if swept else [make_report(made, name)]
            caution = [f"No gold yet, so this is only agreement with {(baseline or made.baseline).name}."]
            return [replace(report, notes=[*caution * (not scored.any()), *report.notes]) for report in reports]

        return statistics if name == "stats" else scores

    def _other_gold(self, path: Path) -> Callable[[], Standard]:
        # The sidecar belongs to the screen's thread.
        corpus, rewording = text_of_file(self._session.gold, path)
        reading = replace(self._session.reading, warn=ReadOptions().warn)

        def read() -> Standard:
            links = followed(read_links(path, corpus, reading, gold=True).table, rewording)
            return Standard.of(path.name, links, confirmed_pairs(path, corpus, reading.warn))

        return read
