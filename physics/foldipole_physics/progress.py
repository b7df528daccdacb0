"""How far a solve has come, for whoever is waiting for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal, NamedTuple

Stage = Literal["tuning", "solving", "comparing"]


class Progress(NamedTuple):
    stage: Stage
    solves: int  # by the engines so far, in all stages
    fraction: float | None  # of this stage; None where the solves that it needs are not known


@dataclass(slots=True)
class _Watch:
    listener: Callable[[Progress], None]
    stage: Stage = "solving"
    solves: int = 0


_watch: ContextVar[_Watch | None] = ContextVar("progress", default=None)


@contextmanager
def reporting_to(listener: Callable[[Progress], None]) -> Iterator[None]:
    """Call `listener` after each of the engines' solves, which may be a millisecond apart."""
    token = _watch.set(_Watch(listener))
    try:
        yield
    finally:
        _watch.reset(token)


def begin_stage(stage: Stage) -> None:
    if watch := _watch.get():
        watch.stage = stage


def count_solve(fraction: float | None = None) -> None:
    if watch := _watch.get():
        watch.solves += 1
        known = fraction if watch.stage == "solving" else None
        watch.listener(Progress(watch.stage, watch.solves, known))
