"""What `workers=` means: a number of local processes, or any `concurrent.futures.Executor`."""

import contextlib
import io
import multiprocessing
import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from numbers import Integral
from typing import Any

from pso.errors import InputError
from pso.support.i18n import N_, _, language, set_language
from pso.support.packages import install_advice, use_own_packages

Workers = int | Executor
WORKER_DIED = N_("A worker process died. A script that uses workers needs `if __name__ == '__main__':`.")
MOST_PROCESSES = 61  # Windows can wait on no more

_shared: list[object] = []  # in a worker process: what it was sent when it started


def _prepare(tag: str, shared: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    set_language(tag)
    use_own_packages()
    _shared.extend(pickle.loads(shared))


class _TaskReader(pickle.Unpickler):
    def persistent_load(self, index: int) -> object:
        return _shared[index]


def _run(task: bytes) -> Any:
    function, args, kwargs = _TaskReader(io.BytesIO(task)).load()
    return function(*args, **kwargs)


class _Pool(ProcessPoolExecutor):
    """Also runs lambdas and functions from a notebook. `shared` objects, which may hold much data, travel only once."""

    def __init__(self, count: int, shared: tuple[object, ...]) -> None:
        import cloudpickle

        self._shared, self._places = shared, {id(one): index for index, one in enumerate(shared)}
        self._pickler: Any = cloudpickle.Pickler
        try:
            packed = cloudpickle.dumps(shared)
        except Exception:
            # A script's function that uses a lock or an open file can still be sent by name.
            self._pickler, packed = pickle.Pickler, pickle.dumps(shared)
        # Spawn on every system: forking a process that has threads, as the window does, can deadlock.
        super().__init__(count, multiprocessing.get_context("spawn"), _prepare, (language(), packed))

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:  # type: ignore[override]
        places, task = self._places, io.BytesIO()

        class Writer(self._pickler):  # type: ignore[name-defined]
            def persistent_id(self, one: object) -> int | None:
                return places.get(id(one))

        Writer(task).dump((function, args, kwargs))
        return super().submit(_run, task.getvalue())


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
        pool = _Pool(count, work if isinstance(work, tuple) else (work,))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        message = _("The function cannot be sent to other processes ({error}). Open files and connections inside it.")
        raise InputError(message.format(error=error), "workers") from error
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
    use_own_packages()
    try:
        from distributed import Client
    except Exception:  # not only ImportError: the user's own copy may have been built for an older numpy
        raise InputError(_("A scheduler needs Dask.") + " " + install_advice("distributed")) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        message = _("Cannot reach a Dask scheduler at {address}: {error}")
        raise InputError(message.format(address=address, error=error)) from error
    with client:
        yield client.get_executor(pure=False)
