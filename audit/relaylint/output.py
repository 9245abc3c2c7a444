"""Write a file whole or not at all, and never over an input."""

from __future__ import annotations

import errno
import os
import uuid
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from relaylint.errors import AuditError
from relaylint.results.provenance import InputFile
from relaylint.results.result import Report
from relaylint.values.words import listed


def format_for(path: Path, reports: Sequence[Report]) -> Report:
    for report in reports:
        if path.name.lower().endswith(report.extension.lower()):
            return report
    extensions = listed((report.extension for report in reports), "or")
    raise AuditError(f"Cannot write {path}: end its name in {extensions}.")


def refuse_overwriting(path: Path, inputs: Iterable[InputFile]) -> None:
    for each in inputs:
        with suppress(OSError, ValueError):
            if path.samefile(each.file):
                raise AuditError(f"Cannot write {path}: it is an input. Choose another name.")


def write_whole(path: Path, write: Callable[[BinaryIO], object]) -> None:
    """The new file takes the old one's place only when all of it is on the disk."""
    target = path.resolve() if path.is_symlink() else path
    # The same folder, so that replacing is one step; and a name that an audit passes over.
    draft = target.parent / f"~$relaylint-{uuid.uuid4().hex[:12]}.tmp"
    if os.path.exists(target) and not os.path.isfile(target):  # noqa: PTH110, PTH113
        raise AuditError(f"Cannot write {path}: it is a folder or a device. Give a file's name.")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError  # as on Windows, though replacing it would work elsewhere
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            write(stream)
            if not stream.closed:
                stream.flush()
                os.fsync(stream.fileno())
        draft.replace(target)
    except Exception as error:
        raise AuditError(f"Cannot write {path}: {_why(error, target)}") from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def _why(error: BaseException, target: Path) -> str:
    kept = " The file that was there is unchanged." if os.path.isfile(target) else ""  # noqa: PTH113
    # Libraries wrap the system's error in their own.
    cause = next((each for each in (error, error.__context__) if isinstance(each, OSError)), None)
    if cause is None:
        return f"its writer failed with {type(error).__name__}: {error}.{kept}"
    if cause.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"the disk is full. Free some space, or write elsewhere.{kept}"
    if isinstance(cause, PermissionError):
        return f"it is open in Excel or another program, or is read-only. Close it first.{kept}"
    if isinstance(cause, FileExistsError | NotADirectoryError):
        return "a file stands where its folder should be. Choose another folder."
    return f"{cause.strerror or cause}.{kept}"
