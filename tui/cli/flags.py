"""Flags that several commands share, each declared once."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

Command = Callable[..., None]


def flag_group(
    argument: str, flags: Mapping[str, tuple[Any, Any]], gather: Callable[..., Any]
) -> Callable[[Command], Command]:
    """Replace a command's keyword-only `argument` with `flags`, each a name with its annotation and default.

    The command receives `gather(**values)` in their place.
    """

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**values: Any) -> None:
            gathered = gather(**{name: values.pop(name) for name in flags})
            command(**values, **{argument: gathered})

        signature = inspect.signature(command)
        parameters = [each for each in signature.parameters.values() if each.name != argument] + [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
            for name, (annotation, default) in flags.items()
        ]
        wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapper

    return decorate
