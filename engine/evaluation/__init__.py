"""Measures of an alignment against gold."""

from engine.evaluation.counts import Counts, count_pair
from engine.evaluation.scoring import Evaluation, evaluate

__all__ = ["Counts", "Evaluation", "count_pair", "evaluate"]
