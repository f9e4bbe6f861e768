"""A flag for every setting of every aligner, made from the settings' dataclasses."""

from pathlib import Path
from typing import Annotated, Any

import typer

from engine.aligners import METHODS
from engine.aligners.settings import Field
from engine.aligners.training import TRAINING_FIELDS
from tui.cli.flags import flag_group

METHOD_HELP = f"One of {', '.join(METHODS)}; 'plait methods' describes them."
QuietOption = Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")]
_METAVARS = {int: "N", float: "X", Path: "PATH", str: "TEXT"}


def complete_method(typed: str) -> list[str]:
    return [name for name in METHODS if name.startswith(typed)]


def _flag(field: Field) -> tuple[Any, None]:
    users = [name for name, method in METHODS.items() if any(own.name == field.name for own in method.fields)]
    text = field.help + (f" One of {', '.join(field.choices)}." if field.choices else "")
    if 0 < len(users) < len(METHODS):
        text += f" For {', '.join(users)}."
    spelling = f"--{field.label}/--no-{field.label}" if field.type is bool else f"--{field.label}"
    option = typer.Option(
        spelling, help=text, metavar=_METAVARS.get(field.type), show_default=False, rich_help_panel="Aligners' settings"
    )
    # Values stay text, so that the field checks them in the same words as the explorer's form.
    return Annotated[(bool | None) if field.type is bool else (str | None), option], None


def _flags() -> dict[str, tuple[Any, None]]:
    fields: dict[str, Field] = {}
    for field in [*(field for method in METHODS.values() for field in method.fields), *TRAINING_FIELDS]:
        fields.setdefault(field.name, field)
    return {name: _flag(field) for name, field in fields.items()}


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


with_aligner_settings = flag_group("settings", _flags(), _given)
