"""The gold as it is on disk: noticing that it changed, and replacing it safely."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from engine.annotation.locations import stamp
from engine.corpus import Alignment, Corpus
from engine.errors import InputError, PlaitError
from engine.files import replacing
from engine.formats import ReadOptions, read_corpus, read_links


class GoldFile:
    def __init__(self, path: Path, corpus: Corpus, options: ReadOptions) -> None:
        if path.exists() and not path.is_file():
            raise InputError(path, "gold must be an ordinary file, so that it can be saved")
        if not path.resolve().parent.is_dir():
            raise InputError(path, "its folder does not exist")
        self.path = path
        self._corpus, self._options = corpus, options
        self._corpus_stamps = self._stamp_corpus()
        self._corpus_differs = False
        self._stamp = stamp(path)
        self._data = self._read()
        self.links = read_links(path, corpus, options, missing_ok=True, gold=True)

    @property
    def exists(self) -> bool:
        return self._data is not None

    def looks_changed(self) -> bool:
        return stamp(self.path) != self._stamp

    def corpus_looks_changed(self) -> bool:
        """A corpus file that is also the gold changes at every save, and is watched as gold."""
        return any(
            now != then and path.resolve() != self.path.resolve()
            for path, now, then in zip(self._corpus.paths, self._stamp_corpus(), self._corpus_stamps, strict=True)
        )

    def check_corpus(self) -> None:
        """Refuse to go on if the corpus on disk is no longer the one whose positions the edits name."""
        now = self._stamp_corpus()
        if now != self._corpus_stamps:
            self._corpus_stamps, self._corpus_differs = now, True
            with contextlib.suppress(PlaitError):
                again = read_corpus(self._corpus.paths, replace(self._options, warn=ReadOptions().warn))
                self._corpus_differs = again.fingerprint != self._corpus.fingerprint
        if self._corpus_differs:
            raise InputError(self._corpus.name, "has changed on disk; reopen it, and your edits will follow")

    def reload(self) -> bool:
        """Read the file again, and say whether its bytes have changed."""
        self._stamp = stamp(self.path)
        data = self._read()
        if data == self._data:
            return False
        # A file that has vanished is mid-checkout or deleted. Either way the next save writes all that it held.
        if data is not None:
            self.check_corpus()
            try:
                self.links = self.links.reread(data)
            except PlaitError:
                self.links = read_links(self.path, self._corpus, self._options, gold=True)
        self._data = data
        return True

    def write(self, changes: Mapping[int, Alignment], path: Path) -> None:
        """Write the file with these pairs changed, to its own path or to a new one that it then keeps."""
        expected = self._stamp if path == self.path else None
        data = self.links.patched(changes)
        links = self.links.reread(data)

        def check_untouched() -> None:
            if stamp(path) != expected:
                raise InputError(path, "changed while it was being saved; save again")

        with replacing(path, check_untouched) as stream:
            stream.write(data)
        self.path, self.links, self._data, self._stamp = path, links, data, stamp(path)

    def _read(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except FileNotFoundError:
            return None

    def _stamp_corpus(self) -> list[object]:
        return [stamp(path) if path.is_file() else None for path in self._corpus.paths]
