"""The stage graph, and the Prefect flows that run it."""

from .running import Outcome, recalculate

__all__ = ["Outcome", "recalculate"]
