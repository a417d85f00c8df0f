"""Where the points of a sweep run: here, on this machine's cores, or on any executor."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager
from itertools import islice
from threading import Thread
from typing import Any, TypeVar

from designer.core.clock import Clock
from materials.errors import InputError

T = TypeVar("T")
Task = tuple[Any, Callable[[], T]]
"""A name for some work, and the work."""

_AT_ONCE = 64  # tasks handed to an executor, so that memory does not grow with the sweep
_CONNECTING = 10  # seconds


class LostWorkerError(Exception):
    def __str__(self) -> str:
        return "a worker was lost, perhaps for want of memory."


class _OwnPool(ProcessPoolExecutor):
    """Its work is stopped by ending its workers. Python 3.11 fails at that if a task has been cancelled."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def finished(tasks: Iterable[Task[T]], executor: Executor | None, clock: Clock) -> Iterator[tuple[Any, T]]:
    """Each name with its result, as they come."""
    if executor is None:
        yield from ((name, work()) for name, work in tasks)
        return
    waiting = iter(tasks)
    running: dict[Future[T], Any] = {}
    try:
        while True:
            running |= {executor.submit(work): name for name, work in islice(waiting, _AT_ONCE - len(running))}
            if not running:
                return
            clock.stop_if_cancelled()
            done = wait(running, timeout=0.2, return_when=FIRST_COMPLETED).done
            for future in sorted(done, key=lambda future: future.cancelled() or future.exception() is not None):
                yield running.pop(future), future.result()
    except (BrokenExecutor, CancelledError) as error:
        raise LostWorkerError from error
    finally:
        for future in () if isinstance(executor, _OwnPool) else running:
            future.cancel()


@contextmanager
def local_pool(jobs: int) -> Iterator[Executor | None]:
    """`None` for one job, which runs in this process. Its workers end with it, however it ends."""
    if jobs == 1:
        yield None
        return
    others = set(multiprocessing.active_children())
    with _OwnPool(jobs, multiprocessing.get_context("spawn"), _start_worker) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def _start_worker() -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("needs Dask: pip install distributed", place="--scheduler") from None
    try:
        client: Any = Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError):
        cause = f"no Dask scheduler answers at {address}; give an address such as tcp://HOST:8786"
        raise InputError(cause, place="--scheduler") from None
    with client:
        try:
            yield client.get_executor(pure=False)
        except KilledWorker as error:
            raise LostWorkerError from error
