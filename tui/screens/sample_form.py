"""Opening a sample, or drawing a new one."""

from typing import TYPE_CHECKING, Any, get_args

from engine import PlaitError
from engine.evaluation.sampling_draws import Draw, Way, draw_sample
from engine.evaluation.sampling_file import sample_bytes
from engine.files import replacing
from tui.handlers.files import typed_path
from tui.screens.form import Form, FormField
from tui.state.sampled import go_to_unfinished, sample_path, use_sample

if TYPE_CHECKING:
    from tui.screens.explorer import Explorer


class SampleForm(Form):
    title = "Sample"
    SUBMIT = "go through it"

    def __init__(self, explorer: "Explorer") -> None:
        path = sample_path(explorer.session) or f"{explorer.session.gold.file.path}.sample"
        fields = [
            FormField("file", str(path), "A file that exists is opened as it is. No name ends the sample."),
            FormField("of", "pairs", "A new sample holds whole pairs, or single source tokens.", ("pairs", "tokens")),
            FormField("size", "100", "How many to draw."),
            FormField("by", "random", "Tokens can be balanced by frequency, or content words only.", get_args(Way)),
            FormField("seed", "1", "The same seed draws the same sample."),
        ]
        super().__init__(explorer, fields)

    def submit(self) -> None:
        values: list[Any] = [field.value.strip() for field in self.fields]
        name, of, size, way, seed = values
        if not name:
            use_sample(self.session, None)
            self.session.notices.say("No sample: all pairs are listed and scored.")
            return
        if not (path := typed_path(name)).exists():
            draw = Draw(_number(size, "size"), of, way, _number(seed, "seed"))
            drawn = draw_sample(self.session.corpus, draw, self.session.notices.warn)
            with replacing(path) as stream:
                stream.write(sample_bytes(drawn))
            self.session.notices.say(f"Wrote {path}.", "good")
        use_sample(self.session, path)
        go_to_unfinished(self.session)


def _number(text: str, label: str) -> int:
    if not (text.isdecimal() and len(text) < 12):
        raise PlaitError(f"The {label} is a whole number, not '{text}'.")
    return int(text)
