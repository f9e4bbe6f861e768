"""Work in another process, with progress and cancellation."""

from engine.jobs.progress import Progress, Reporter

__all__ = ["Progress", "Reporter"]
