"""Work that threads share. What it returns never depends on how many they are.

A task may last a fraction of a millisecond, and an interrupt may come at any moment. Plain locks
and a SimpleQueue stand both, which the executors of the standard library do not.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import cache, partial
from queue import SimpleQueue
from threading import Lock, Thread

import scipy.linalg  # noqa: F401 (its BLAS must be loaded before the libraries are listed)
from threadpoolctl import ThreadpoolController

Task = Callable[[], object]


def thread_count(threads: int | None) -> int:
    """None means the cores that this process may use, within its container's quota."""
    if threads is not None:
        return threads
    from joblib import cpu_count  # slow to load

    return int(cpu_count())


def one_blas_thread() -> AbstractContextManager[object]:
    """More would not help, and would change the order of sums."""
    return _libraries().limit(limits=1)


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()  # which takes milliseconds


def run_all(tasks: Iterable[Task], threads: int) -> None:
    """Each thread, this one among them, takes the next task until none is left."""
    left, errors = deque(tasks), []
    if threads == 1 or len(left) == 1:
        return _drain(left)
    locks = [Lock() for _ in range(min(threads, len(left)) - 1)]

    def assist(busy: Lock) -> None:
        with busy:
            try:
                _drain(left)
            except Exception as error:
                errors.append(error)

    try:
        for number, lock in enumerate(locks, start=1):
            inbox(number).put(partial(assist, lock))
        _drain(left)
    finally:
        left.clear()
        for lock in locks:
            with lock:  # a thread that has yet to wake will find nothing left
                pass
    if errors:
        raise errors[0]


def _drain(left: deque[Task]) -> None:
    while True:
        try:
            task = left.popleft()
        except IndexError:
            return
        task()


@cache
def inbox(number: int) -> SimpleQueue[Task]:
    """Of a thread that lives as long as the process."""
    tasks: SimpleQueue[Task] = SimpleQueue()

    def serve() -> None:
        while True:
            tasks.get()()

    Thread(target=serve, name=f"gridsddp-{number}", daemon=True).start()
    return tasks


if hasattr(os, "register_at_fork"):  # a child has none of its parent's threads
    os.register_at_fork(after_in_child=inbox.cache_clear)
