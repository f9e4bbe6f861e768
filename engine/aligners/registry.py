"""Every aligner. A line here puts it in the commands, the explorer and the help."""

from engine.aligners.method import Method
from engine.aligners.statistical.joint.settings import JointSettings
from engine.errors import PlaitError

DEFAULT_METHOD = "joint"

_METHODS: list[Method] = [
    Method(
        "joint",
        "Two HMMs trained to agree: the most accurate, and quick",
        JointSettings,
        "engine.aligners.statistical.joint.aligner:align",
    ),
]

METHODS = {method.name: method for method in _METHODS}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise PlaitError(f"there is no method '{name}'; choose from {', '.join(METHODS)}")
    return METHODS[name]
