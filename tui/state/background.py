"""Work that must not hold up the screen: an aligner in another process, a search in another thread."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from engine import PlaitError
from engine.annotation.run_store import store_run
from engine.annotation.selection import Query, Selection, prepare_selection
from engine.corpus import Run
from engine.evaluation.report import percent
from engine.formats import ReadOptions
from engine.jobs import Progress
from tui.state.learning import Learning
from tui.state.session import Session

if TYPE_CHECKING:
    from engine.jobs.job import Job
    from tui.state.weigher import Weigher
    from tui.state.words import Words

# A search that ends within this time is done before the next key, so that typing ahead works.
_SEARCH_WAIT_SECONDS = 0.25


class Background:
    """`post` runs a function on the screen's thread."""

    def __init__(self, session: Session, post: Callable[[Callable[[], None]], None]) -> None:
        self._session, self._post = session, post
        self._job: Job | None = None
        self._search: threading.Thread | None = None
        self._storing: list[threading.Thread] = []
        self.aligning = self._aligned_text = ""
        self.last_values: dict[str, Any] = {}
        """What the aligner's form starts from."""
        self.weigher: Weigher | None = None
        self.words: Words | None = None
        self.learning = Learning(session, post, self.store)

    def align(self, method: str, values: Mapping[str, Any]) -> None:
        reading = replace(self._session.reading, warn=ReadOptions().warn)
        arguments = (method, self._session.corpus, dict(values), reading)
        self._aligned_text = self._session.corpus.fingerprint
        self.start(method, "engine.aligners.training:align_with", arguments, self._aligned)

    def start(self, name: str, function: str, arguments: tuple[Any, ...], then: Callable[[Any], None]) -> None:
        """`then` gets the result or a `PlaitError`, and has to call `stop_aligner`."""
        from engine.jobs.job import Job

        def deliver(handle: Callable[[Any], None]) -> Callable[[Any], None]:
            # What a cancelled job had sent already is dropped.
            return lambda value: self._post(lambda: handle(value) if self._job is job else None)

        def show(progress: Progress) -> None:
            self._session.busy[name] = progress

        job = self._job = Job(function, arguments, deliver(show), deliver(then))
        self.aligning = name
        show(Progress("starting", 0))

    def stop_aligner(self) -> None:
        if self._job:
            self._job.cancel()
        self._session.busy.pop(self.aligning, None)
        self._job, self.aligning = None, ""

    def stop_weigher(self) -> None:
        if self.weigher:
            self.weigher.close()
        self.weigher = None

    def stop_words(self) -> bool:
        return bool(self.words and self.words.stop())

    def select(self, query: Query, then: Callable[[Selection], None]) -> None:
        session = self._session
        work = prepare_selection(query, session.gold, session.scores, session.runs.active, session.runs.rival)
        outcome: list[Selection | PlaitError] = []
        shown = 0.0

        def show(fraction: float) -> None:
            if self._search is thread:
                session.busy["search"] = Progress(str(query), fraction)

        def report(fraction: float) -> None:
            nonlocal shown
            if self._search is not thread:
                raise PlaitError("cancelled")
            if abs(fraction - shown) > 0.05:
                shown = fraction
                self._post(lambda: show(fraction))

        def finish() -> None:
            if self._search is thread:
                self.stop_search()
                if isinstance(outcome[0], PlaitError):
                    raise outcome[0]
                then(outcome[0])

        def run() -> None:
            try:
                outcome.append(work(report))
            except PlaitError as error:
                outcome.append(error)
            self._post(finish)

        thread = self._search = threading.Thread(target=run, daemon=True)
        show(0)
        thread.start()
        thread.join(_SEARCH_WAIT_SECONDS)
        if outcome:
            finish()

    def stop_search(self) -> bool:
        self._search = None
        return self._session.busy.pop("search", None) is not None

    def finish_storing(self) -> None:
        while self._storing:
            self._storing.pop().join()

    def close(self) -> None:
        self.stop_aligner()
        self.learning.stop()
        self.stop_weigher()
        self.stop_search()
        self.stop_words()
        self.finish_storing()

    def _aligned(self, outcome: Run | PlaitError) -> None:
        session, method = self._session, self.aligning
        self.stop_aligner()
        if isinstance(outcome, PlaitError):
            session.notices.say(f"{method} failed: {outcome}", "error", lingers=True)
            return
        run = session.runs.add(replace(outcome, made_for=self._aligned_text))
        scored = session.scores.scored_for(run).any() and not session.blind
        score = f": AER {percent(session.scores.total(run).aer, 1)}" if scored else ""
        session.notices.say(f"{run.name} finished in {run.seconds:.1f} s{score}.", "good")
        if said := [*run.remarks, *[run.note] * bool(run.note)]:
            session.notices.say(f"{run.name}: {'; '.join(said)}.")
        self.store(run)

    def store(self, run: Run) -> None:
        session = self._session
        self.finish_storing()
        self._storing.append(
            threading.Thread(target=store_run, args=(session.gold.sidecar, session.corpus.fingerprint, run))
        )
        self._storing[-1].start()
