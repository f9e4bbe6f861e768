"""Re-aligning in the background, and going on to the word grid."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from engine import PlaitError
from engine.jobs import Progress
from engine.sentences.beads import Bead
from engine.sentences.editing.realigning import confirmed_beads, differences
from engine.sentences.editing.rows import Row, followed, rows_of
from engine.sentences.editing.word_grid import corpus_for_grid
from engine.sentences.methods import METHODS
from engine.sentences.output import Aligned
from engine.wording import counted
from tui.beads.editor import Editor
from tui.screens.prompt import Answer, Question


def align(editor: Editor) -> None:
    from engine.jobs.job import Job

    desk = editor.desk
    desk.draft.require_writable()
    editor.stop_job()
    asked, aligned = list(desk.rows), desk.draft.aligned

    def deliver(handle: Callable[[Any], None]) -> Callable[[Any], None]:
        # What a cancelled job had sent already is dropped.
        return lambda value: editor.from_thread(lambda: handle(value) if editor.job is job else None)

    def show(progress: Progress) -> None:
        desk.progress = progress

    arguments = (
        aligned.source,
        aligned.target,
        desk.method,
        desk.settings.get(desk.method),
        confirmed_beads(asked, aligned),
    )
    finish = functools.partial(_take_in, editor, asked, aligned)
    job = editor.job = Job("engine.sentences.methods:align_sentences", arguments, deliver(show), deliver(finish))
    show(Progress("starting", 0))


def _take_in(editor: Editor, asked: Sequence[Row], aligned: Aligned, outcome: list[Bead] | PlaitError) -> None:
    desk = editor.desk
    editor.stop_job()
    if isinstance(outcome, PlaitError):
        editor.notices.say(f"{desk.method} failed: {outcome}", "error", lingers=True)
        return
    before = list(desk.rows)
    splices = differences(asked, rows_of(aligned._replace(beads=outcome)), before)
    desk.draft.edit("re-aligning", desk.cursor, splices)
    desk.go(followed(desk.cursor, before, desk.rows))
    changed = sum(len(splice.before) for splice in splices if splice.moves_text)
    undoing = f"; {desk.keys['undo']} undoes it" * bool(changed)
    editor.notices.say(f"{desk.method} changed {counted(changed, 'bead')}{undoing}.", "good", lingers=True)


def choose_aligner(editor: Editor) -> None:
    def use(method: str) -> None:
        editor.desk.method = method
        align(editor)

    answers = [Answer([name[0]], name, functools.partial(use, name)) for name in METHODS]
    editor.open(Question(editor, "Re-align", "Confirmed beads stay. Align all between them with:", answers))


def stop_aligner(editor: Editor) -> None:
    editor.notices.say(f"Cancelled {editor.desk.method}." if editor.job else "No aligner is running.")
    editor.stop_job()


def open_grid(editor: Editor) -> None:
    draft = editor.desk.draft
    draft.require_writable()
    editor.for_grid = corpus_for_grid(draft.aligned, draft.path, editor.desk.cursor.row)
    editor.app.exit()
