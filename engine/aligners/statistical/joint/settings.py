"""What a user may choose. Importing this loads no numba."""

from dataclasses import dataclass

from engine.aligners.settings import setting


@dataclass(frozen=True)
class JointSettings:
    threshold: float = setting(
        0.5, "The confidence that a link needs. Higher gives fewer, surer links.", minimum=0.01, maximum=1
    )
    iterations: int = setting(6, "Rounds of training with word order.", minimum=1, maximum=100)
    threads: int = setting(0, "Cores to use; 0 for all. The links do not depend on it.", minimum=0, signed=False)
