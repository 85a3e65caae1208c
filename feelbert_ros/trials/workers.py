"""A process for each core, for work that is many times the same."""

from __future__ import annotations

import itertools
import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import lru_cache
from multiprocessing.connection import wait
from typing import Any, TypeVar

from feelbert_ros.control import tuning

Given = TypeVar("Given")
Made = TypeVar("Made")

AHEAD = 3  # jobs for each process


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """They use the tuning that is in force here. With one process, that is this one."""

    def __init__(self, count: int | None = None) -> None:
        self._count, self._pool = count or cores(), None
        if self._count > 1:
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._count, context, initializer=_begin)

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)

    def map(self, job: Callable[[Given], Made], given: Iterable[Given]) -> Iterator[Made]:
        """In order. `given` may be endless, and `job` must be one that can be pickled."""
        if self._pool is None:
            yield from map(job, given)
            return
        task = pickle.dumps((job, tuning.in_force()))
        submitted = (self._pool.submit(_work, task, each) for each in given)
        pending = deque(itertools.islice(submitted, AHEAD * self._count))
        try:
            while pending:
                made = pending.popleft().result()
                pending.extend(itertools.islice(submitted, 1))
                yield made
        finally:
            for future in pending:
                future.cancel()


def _begin() -> None:
    """Ctrl-C is for the parent to answer, and a worker does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent: Any = multiprocessing.parent_process()

    def follow() -> None:
        wait([parent.sentinel])
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


def _work(task: bytes, given: Any) -> Any:
    job, values = _opened(task)
    with tuning.changed(values):
        return job(given)


@lru_cache(maxsize=8)
def _opened(task: bytes) -> Any:
    """Kept, as a robot remembers the anatomies that it has worked out."""
    return pickle.loads(task)
