"""Reading what people saved, and writing so that a failure leaves nothing behind."""

import codecs
import contextlib
import errno
import itertools
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from pso.errors import EnxameError, ExportError, InputError
from pso.support.i18n import _

PathLike = str | os.PathLike[str]

# Here, so that the window can offer them before it has loaded their readers.
TABLE_ENDINGS = ("csv", "tsv", "txt", "dat", "prn", "xlsx", "xlsm")
RECORDING_ENDINGS = (*TABLE_ENDINGS, "npy")

_RETRY_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5)  # seconds; an antivirus holds a new file for a moment


def cause(error: OSError) -> str:
    """Why the system refused, in the user's language where the cause is a common one."""
    known = {
        errno.ENOSPC: _("the disk is full"),
        errno.EACCES: _("permission was denied, or the file is open in another program"),
        errno.EPERM: _("permission was denied, or the file is open in another program"),
        errno.EROFS: _("the folder is read-only"),
        errno.ENOENT: _("there is no such file or folder"),
        errno.EISDIR: _("it is a folder"),
    }
    return known.get(error.errno or 0) or error.strerror or str(error)


def read_start(path: PathLike, size: int) -> bytes:
    """At most the first `size` bytes of a file."""
    try:
        with Path(path).open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(_("Cannot read “{path}”: {cause}.").format(path=path, cause=cause(error))) from error


def decode(data: bytes) -> str:
    """Text as Notepad and its kin save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = _decode_mixed(data)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode_mixed(data: bytes) -> str:
    """Windows-1252, unless it is UTF-8 but for a few bytes: one of them must not garble every ≤ and π."""
    text = data.decode("utf-8-sig", errors="surrogateescape")
    stray = "[\udc80-\udcff]"
    if 2 * len(re.findall(stray, text)) >= len(re.findall(r"[^\0-\x7f]", text)):
        return data.decode("cp1252", errors="replace")
    return re.sub(stray, lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", errors="replace"), text)


def _scratch_beside(target: Path) -> Path:
    """Beside it, so that a rename never crosses a disk."""
    return target.parent / f".enxame-{secrets.token_hex(4)}.part"


def _cannot_write(path: Path, error: OSError) -> str:
    return _("Cannot write “{path}”: {cause}.").format(path=path, cause=cause(error))


def _rename(source: Path, target: Path) -> None:
    """Windows refuses for as long as another program has either one open."""
    for pause in _RETRY_PAUSES:
        with contextlib.suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _move_to_new(scratch: Path, target: Path) -> None:
    """What is being scanned cannot be renamed, but can be read."""
    try:
        _rename(scratch, target)
    except PermissionError:
        shutil.copytree(scratch, target) if scratch.is_dir() else shutil.copyfile(scratch, target)


def _kept_beside(scratch: Path, target: Path, blocked: Path, error: OSError) -> ExportError:
    """Gives finished work another name, and the error that says so."""
    spare = unused_path(target)
    _move_to_new(scratch, spare)
    return ExportError(_cannot_write(blocked, error) + " " + _("It was saved as “{path}” instead.").format(path=spare))


@contextlib.contextmanager
def _staged(target: Path) -> Iterator[Path]:
    scratch = _scratch_beside(target)
    try:
        yield scratch
    except EnxameError:
        raise
    except OSError as error:
        raise ExportError(_cannot_write(target, error)) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        with contextlib.suppress(OSError):
            scratch.unlink()


@contextlib.contextmanager
def atomic_file(path: PathLike) -> Iterator[BinaryIO]:
    """A file that appears at `path` only once it is whole."""
    target = Path(path).resolve()
    with _staged(target) as scratch:
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "")
        with scratch.open("xb") as file:
            yield file
        try:
            _rename(scratch, target) if target.exists() else _move_to_new(scratch, target)
        except PermissionError as error:
            raise _kept_beside(scratch, target, target, error) from error


@contextlib.contextmanager
def atomic_folder(path: PathLike) -> Iterator[Path]:
    """A folder whose files move into `path` only once all are written. Other files there stay."""
    target = Path(path).resolve()
    with _staged(target) as scratch:
        scratch.mkdir()
        yield scratch
        _merge(scratch, target) if target.exists() else _move_to_new(scratch, target)


def _merge(scratch: Path, target: Path) -> None:
    """All the files or none: the old ones are first moved aside, which fails for one that is open elsewhere."""
    names = sorted(file.relative_to(scratch) for file in scratch.rglob("*") if file.is_file())
    aside, blocked = _scratch_beside(target), target
    moves = [(target / name, aside / str(index)) for index, name in enumerate(names) if (target / name).exists()]
    moves += [(scratch / name, target / name) for name in names]
    made: list[tuple[Path, Path]] = []
    aside.mkdir()
    try:
        for source, destination in moves:
            blocked = source if destination.parent == aside else destination
            if source.is_dir():
                raise IsADirectoryError(errno.EISDIR, "")
            destination.parent.mkdir(parents=True, exist_ok=True)
            _rename(source, destination)
            made.append((source, destination))
    except BaseException as error:
        for source, destination in reversed(made):
            _rename(destination, source)
        aside.rmdir()
        if isinstance(error, OSError):
            raise _kept_beside(scratch, target, blocked, error) from error
        raise
    shutil.rmtree(aside, ignore_errors=True)


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> Path:
    with atomic_file(path) as file:
        file.write(text.encode(encoding, errors="replace"))
    return Path(path)


def file_kind(path: PathLike, kinds: Sequence[str]) -> str:
    """The name's ending, which must be one of `kinds`."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in kinds:
        endings = ", ".join(f".{known}" for known in kinds)
        raise InputError(_("The name “{path}” must end in one of: {endings}.").format(path=path, endings=endings))
    return kind


def unused_path(path: Path) -> Path:
    """`path`, or the first of name-2, name-3 … that overwrites nothing."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(candidate for candidate in itertools.chain([path], numbered) if not candidate.exists())
