"""Running tasks with Dask, on local threads or on a cluster, and taking their results in order."""

import logging
import operator
import pickle
import site
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from engine.errors import InputError
from engine.machine import usable_cores

Result = TypeVar("Result")

_CHECKOUT = Path(__file__).parents[2]
_MOST_THREADS = 4  # HDF5 unpacks in one thread at a time, so more would only hold more blocks
_MOST_AHEAD = 64
_POLL_SECONDS = 0.04
_CONNECT_SECONDS = 10
_IDLE_CLUSTER_SECONDS = 60


@dataclass(frozen=True)
class Scheduler:
    submit: Callable[[Any], Any]  # a Dask task → a future
    wait: Callable[[Any], object]  # for a future, but only a moment
    ahead: int  # the tasks in hand at one time, which is what bounds memory

    def results(self, tasks: Iterable[Callable[[], Result]], waiting: Callable[[], None]) -> Iterator[Result]:
        """`waiting` is called often, and may raise to stop the work."""
        submitted = (self.submit(_as_dask_task(task)) for task in tasks)
        futures = deque(islice(submitted, self.ahead))
        while futures:
            waiting()
            self.wait(futures[0])
            if futures[0].done():
                result = futures.popleft().result()
                futures.extend(islice(submitted, 1))
                yield result


def _as_dask_task(task: Callable[[], Any]) -> Any:
    """Packed as bytes, so that a scheduler can pass it on without having WaveYield itself."""
    from dask.delayed import delayed

    return delayed(operator.call)(delayed(pickle.loads)(pickle.dumps(task)))


@contextmanager
def local_threads() -> Iterator[Scheduler]:
    threads = min(usable_cores(), _MOST_THREADS)
    pool = ThreadPoolExecutor(threads, "screen")
    try:
        yield Scheduler(
            lambda task: pool.submit(partial(task.compute, scheduler="synchronous")),
            lambda future: wait([future], _POLL_SECONDS),
            threads + 2,
        )
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Scheduler]:
    """Dask gives the tasks of a lost worker to the others. A result once taken is never needed again."""
    try:
        from distributed import Client, KilledWorker
        from distributed.client import FutureCancelledError
    except ImportError:
        raise InputError(
            "A scheduler needs WaveYield installed with Python and its “cluster” extra. See the manual."
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Check the address, such as tcp://HOST:8786."
        ) from error
    checked = staffed = time.monotonic()

    def wait_for(future: Any) -> None:
        nonlocal checked, staffed
        if not future.done():
            time.sleep(_POLL_SECONDS / 4)
        if (now := time.monotonic()) - checked > 1.0:
            checked, staffed = now, now if client.nthreads() else staffed
            if now - staffed > _IDLE_CLUSTER_SECONDS:
                raise InputError(f"The scheduler at {address} has no workers. Start some with “dask worker”.")

    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)  # it prints a traceback for a lost connection, which is reported below
    try:
        if (
            _CHECKOUT / "main.py"
        ).is_file():  # not installed, so workers on this disk are shown the way to it
            client.run(site.addsitedir, str(_CHECKOUT), on_error="ignore")
        yield Scheduler(client.compute, wait_for, min(2 * sum(client.nthreads().values()) + 2, _MOST_AHEAD))
    except (OSError, KilledWorker, FutureCancelledError, ImportError) as error:
        raise InputError(
            f"The cluster at {address} stopped, or its workers could not run the work. Each needs this "
            "version of WaveYield, about 500 MB a thread, and the files at the same paths."
        ) from error
    finally:
        client.close(timeout=_CONNECT_SECONDS)
        log.setLevel(level)
