"""The one editable layer: the gold file, with the sidecar's entries laid over it."""

import itertools
import sqlite3
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Literal

from engine.annotation import journal
from engine.annotation.gold_file import GoldFile
from engine.annotation.journal import Entry
from engine.annotation.locations import sidecar_path
from engine.annotation.lock import Lock
from engine.annotation.record import Change, Edit, Record, Status, replay, with_outside_links
from engine.annotation.relocation import relocate
from engine.annotation.sidecar import Sidecar
from engine.corpus import Alignment, Cell, Corpus
from engine.errors import InputError, PlaitError
from engine.formats import ReadOptions
from engine.wording import counted


class Gold:
    """Each edit is in the sidecar before the call returns. Notices go to `options.warn`.

    `conflicts` are the pairs with unsaved edits that the file has changed too, in another way.
    `listeners` are told which pairs have changed, or `None` when any may have.
    """

    def __init__(self, path: Path, corpus: Corpus, options: ReadOptions) -> None:
        self.corpus = corpus
        self.file = GoldFile(path, corpus, options)
        self.entries: dict[int, Entry] = {}
        self.unsaved: set[int] = set()
        self.confirmed: set[int] = set()
        self.conflicts: set[int] = set()
        self.listeners: list[Callable[[list[int] | None], None]] = []
        self._warn = options.warn
        self._lock = Lock(path)
        try:
            self.sidecar = Sidecar(path, self._warn, detached=bool(self.read_only))
            self._restore()
        except BaseException:
            self._lock.release()
            raise

    @property
    def read_only(self) -> str:
        """Why nothing can be edited; empty when it can."""
        holder = self._lock.holder
        return holder and f"{self.file.path.name} is read-only here: it is open in another explorer ({holder})"

    def record(self, pair: int) -> Record:
        entry = self.entries.get(pair)
        return entry.record if entry else Record(self.on_disk(pair))

    def on_disk(self, pair: int) -> Alignment:
        return self.file.links.table.get(pair)

    def edit(self, label: str, cell: Cell, records: Mapping[int, Record], *, settling: bool = False) -> bool:
        """Make one undoable step, and say whether it changed anything. `settling` ends those pairs' conflicts."""
        self.require_writable()
        changes = (Change(pair, self.record(pair), record) for pair, record in records.items())
        edit = Edit(label, cell, tuple(change for change in changes if settling or change.before != change.after))
        if settling:
            self.conflicts -= records.keys()
        if edit.changes:
            entries = [self._entry(pair, after) for pair, _, after in edit.changes]
            self._store(entries, lambda database: journal.log_edit(database, edit, entries))
        return bool(edit.changes)

    def undo(self) -> Edit | None:
        return self._step("done", "undone")

    def redo(self) -> Edit | None:
        return self._step("undone", "done")

    def refresh(self) -> bool:
        """Merge what has changed in the file, and say whether anything had."""
        if not self.file.reload():
            return False
        self._merge()
        return True

    def save(self) -> int:
        """Merge outside changes, then write the unsaved pairs. Returns their number."""
        self.require_writable()
        self.file.check_corpus()
        self.refresh()
        if self.conflicts:
            raise InputError(self.file.path, f"changed outside too; settle {counted(len(self.conflicts), 'conflict')}")
        saved = len(self.unsaved)
        if saved or not self.file.exists:
            self._mark_saved(self._write(self.file.path))
        self.sidecar.return_home()
        return saved

    def save_as(self, path: Path) -> None:
        """Write the gold as it is on screen to a new file, and go on editing that one."""
        if path.resolve() == self.file.path.resolve():
            self.save()
            return
        for taken in (path, sidecar_path(path)):
            if taken.exists():
                raise InputError(taken, "exists already; choose another name")
        lock = Lock(path)
        try:
            if lock.holder:
                raise InputError(path, f"is open in another explorer ({lock.holder})")
            written = self._write(path)
        except BaseException:
            lock.release()
            raise
        self.sidecar.follow(path)
        self._lock.release()
        self._lock = lock
        self.conflicts.clear()
        self._mark_saved(written)

    def require_writable(self) -> None:
        if self.read_only:
            raise PlaitError(self.read_only)

    def close(self) -> None:
        self.sidecar.close()
        self._lock.release()

    def _restore(self) -> None:
        with self.sidecar.reading() as database:
            entries = journal.read_entries(database)
        self._ids = itertools.count(max((entry.id for entry in entries), default=0) + 1)
        known = self.sidecar.get("corpus")
        if known not in (None, self.corpus.fingerprint):
            entries = relocate(entries, self.corpus)
            self.sidecar.write(lambda database: journal.write_entries(database, entries), create=False)
            self._warn(f"{self.corpus.name} has changed since last time. Edits follow their sentences; runs do not.")
        self.sidecar.put("corpus", self.corpus.fingerprint)
        if astray := sum(entry.astray and entry.base is not None for entry in entries):
            self._warn(f"Unsaved edits to {counted(astray, 'pair')} no longer in the corpus stay in the sidecar.")
        self._remember(entry for entry in entries if not entry.astray)
        self._merge()

    def _merge(self) -> None:
        """A three-way merge for each edited pair: the record, the file as it was then, and the file now."""
        merged = []
        self.conflicts.clear()
        for pair, entry in self.entries.items():
            ours, theirs = self.file.links.kept(entry.record.alignment, pair), self.on_disk(pair)
            if ours == theirs:
                if entry.base is not None:
                    merged.append(entry._replace(base=None))
            elif entry.base is None and not self.file.exists:
                merged.append(entry._replace(base=theirs))
            elif entry.base is None:
                merged.append(entry._replace(record=with_outside_links(entry.record, theirs), base=None))
            elif entry.base != theirs:
                self.conflicts.add(pair)
        if merged:
            self.sidecar.write(lambda database: journal.write_entries(database, merged))
            self._remember(merged)
        self._tell(None)

    def _step(self, state: Literal["done", "undone"], new_state: Literal["done", "undone"]) -> Edit | None:
        self.require_writable()
        with self.sidecar.reading() as database:
            found = journal.next_edit(database, state)
        if found is None:
            return None
        number, edit = found
        changes = (edit.inverse() if state == "done" else edit).changes
        entries = [self._entry(change.pair, replay(self.record(change.pair), change)) for change in changes]
        self._store(entries, lambda database: journal.mark_edit(database, number, new_state))
        return edit

    def _entry(self, pair: int, record: Record) -> Entry:
        old = self.entries.get(pair)
        on_disk = self.on_disk(pair)
        if self.file.links.kept(record.alignment, pair) == on_disk:
            self.conflicts.discard(pair)
            base = None
        else:
            base = old.base if old and pair in self.conflicts else on_disk
        return Entry(old.id if old else next(self._ids), pair, self.corpus[pair].text, record, base)

    def _write(self, path: Path) -> list[int]:
        changes = {pair: self.entries[pair].record.alignment for pair in sorted(self.unsaved)}
        losses = self.file.links.losses(changes)
        self.file.write(changes, path)
        for loss in losses:
            self._warn(f"{loss}; the sidecar keeps the full links.")
        return list(changes)

    def _mark_saved(self, pairs: list[int]) -> None:
        if pairs:
            self._store([self.entries[pair]._replace(base=None) for pair in pairs], lambda database: None)

    def _store(self, entries: list[Entry], also: Callable[[sqlite3.Connection], None]) -> None:
        def work(database: sqlite3.Connection) -> None:
            journal.write_entries(database, entries)
            also(database)

        self.sidecar.write(work)
        self._remember(entries)
        self._tell([entry.pair for entry in entries])

    def _remember(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            self.entries[entry.pair] = entry
            (self.unsaved.discard if entry.base is None else self.unsaved.add)(entry.pair)
            (self.confirmed.add if entry.record.status is Status.CONFIRMED else self.confirmed.discard)(entry.pair)

    def _tell(self, pairs: list[int] | None) -> None:
        for listener in self.listeners:
            listener(pairs)
