"""Runs users' brains in worker processes, which end with the process that started them."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import TypeVar

from robosoccer_core.errors import UserError

_Result = TypeVar("_Result")


@contextmanager
def in_workers(
    work: Callable[..., _Result], calls: Sequence[tuple[object, ...]], jobs: int | None = None
) -> Iterator[Iterator[_Result]]:
    """Yields `work(*call)` for each call, in order. What it prints goes to standard error."""
    jobs = min(jobs or len(os.sched_getaffinity(0)), len(calls))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _init_worker)
    try:
        futures = [pool.submit(work, *call) for call in calls]
        yield (future.result() for future in futures)
    except BrokenProcessPool:
        raise UserError(
            "a match's process died; look for a crash or os._exit in a brain, or a lack of memory"
        ) from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        pool.shutdown()


def _init_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
