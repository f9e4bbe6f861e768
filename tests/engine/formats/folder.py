"""Small files to read, and the warnings that reading them gave."""

from engine.corpus import Alignment
from engine.formats import ReadOptions, read_corpus, read_links


class Folder:
    def __init__(self, path):
        self.path = path
        self.warnings = []

    def file(self, content, name="file"):
        path = self.path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def options(self, **values):
        return ReadOptions(warn=self.warnings.append, **values)

    def corpus(self, *contents, **values):
        paths = [self.file(content, f"side{number}") for number, content in enumerate(contents)]
        return read_corpus(paths, self.options(**values))

    def text(self, *contents, **values):
        return lines(self.corpus(*contents, **values))

    def gold(self, content, corpus=None, **values):
        return read_links(self.file(content, "gold"), corpus, self.options(**values), gold=True)

    def warned(self, words):
        return any(words in warning for warning in self.warnings)


def lines(corpus):
    return [f"{' '.join(pair.source)} ||| {' '.join(pair.target)}" for pair in corpus]


def links(text):
    """`0-0 1?1`"""
    return Alignment(*({tuple(map(int, word.split(mark))) for word in text.split() if mark in word} for mark in "-?"))
