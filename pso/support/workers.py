"""What `workers=` means: a number of local processes, or any `concurrent.futures.Executor`."""

import contextlib
import multiprocessing
import os
import pickle
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from numbers import Integral
from typing import Any

from pso.errors import InputError
from pso.support.i18n import N_, _, language, set_language

Workers = int | Executor
WORKER_DIED = N_("A worker process died. A script that uses workers needs `if __name__ == '__main__':`.")
MOST_PROCESSES = 61  # Windows can wait on no more


def _prepare(tag: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    set_language(tag)


def process_count(workers: Any) -> int:
    if isinstance(workers, bool) or not isinstance(workers, Integral) or (int(workers) < 1 and workers != -1):
        raise InputError(_("“workers” must be a number of processes (-1 for all cores) or an Executor."), "workers")
    return min(os.cpu_count() or 1 if workers == -1 else int(workers), MOST_PROCESSES)


@contextlib.contextmanager
def executor_for(workers: Workers, work: object) -> Iterator[Executor | None]:
    """None for this process alone. `work` is what will be sent. An executor passed in is left running."""
    if isinstance(workers, Executor):
        yield workers
        return
    count = process_count(workers)
    if count == 1:
        yield None
        return
    try:
        pickle.dumps(work)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        message = _("To run in several processes, define the function with def at the top level of a file ({error}).")
        raise InputError(message.format(error=error), "workers") from error
    # Spawn on every system: forking a process that has threads, as the window does, can deadlock.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _prepare, (language(),))
    try:
        yield pool
    except BaseException:
        # Do not wait for costly evaluations that nobody wants. Python has a public way only from 3.14.
        for process in list((pool._processes or {}).values()):
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The workers of a Dask scheduler."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(_("A scheduler needs Dask. Install it with: pip install distributed")) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        message = _("Cannot reach a Dask scheduler at {address}: {error}")
        raise InputError(message.format(address=address, error=error)) from error
    with client:
        yield client.get_executor(pure=False)
