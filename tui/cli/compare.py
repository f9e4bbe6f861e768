"""`plait compare`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from engine import PlaitError
from engine.aligners import METHODS, find_method
from engine.aligners.training import TRAINING_FIELDS, align_with, checked_settings
from engine.formats import ReadOptions, read_corpus
from tui.cli.aligner_flags import METHOD_HELP, QuietOption, complete_method, with_aligner_settings
from tui.cli.inputs import CorpusArgument, with_read_options
from tui.cli.output import progress_bar
from tui.cli.scoring import IncludeEmptyOption, JsonOption, SampleOption, Scorer


@with_read_options
@with_aligner_settings
def compare(
    corpus: CorpusArgument,
    gold: Annotated[Path, typer.Option(metavar="FILE", help="The right links. No aligner sees them.", readable=False)],
    methods: Annotated[
        list[str] | None,
        typer.Option(
            "--method",
            "-m",
            metavar="METHOD",
            help=f"{METHOD_HELP} May be repeated.",
            show_default="all",
            autocompletion=complete_method,
        ),
    ] = None,
    links: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Another tool's links, to score too; may be repeated.", readable=False),
    ] = None,
    as_json: JsonOption = False,
    include_empty: IncludeEmptyOption = False,
    sample: SampleOption = None,
    quiet: QuietOption = False,
    *,
    settings: dict[str, Any],
    reading: ReadOptions,
) -> None:
    """Run aligners and score them in one table."""
    plans = _share_out(settings, methods or list(METHODS))
    pairs = read_corpus(corpus, reading)
    scorer = Scorer(gold, pairs, reading, include_empty, sample)
    given, runs = [scorer.read(path) for path in links or ()], []
    for name, values in plans.items():
        with progress_bar(name, quiet) as report:
            runs.append(align_with(name, pairs, values, reading, report))
    scorer.print(runs + given, as_json)


def _share_out(settings: dict[str, Any], names: list[str]) -> dict[str, dict[str, Any]]:
    """Each method gets the settings that it has."""
    plans = {}
    for name in names:
        known = {field.name for field in [*find_method(name).fields, *TRAINING_FIELDS]}
        plans[name] = checked_settings(name, {key: value for key, value in settings.items() if key in known})
    for key in settings:
        if not any(key in values for values in plans.values()):
            raise PlaitError(f"--{key.replace('_', '-')} is not a setting of {' or '.join(plans)}")
    if len(plans) > 1 and (single := [key for key in ("model", "save_model", "tables") if key in settings]):
        raise PlaitError(f"--{single[0].replace('_', '-')} is for one method; choose it with -m")
    return plans
