"""The one way a user's file is written: whole, beside the old one, and then swapped for it."""

import fcntl
import os
import shutil
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tui.editing.locking import clear_stale_siblings, create_held, new_sibling, real_path
from tui.editing.save_permissions import carry_permissions
from tui.editing.state import cause_of, shown, sync_folder
from tui.errors import FileChangedError, UserError
from tui.marc.record import Field, Record
from tui.translations import _

BACKUP_SUFFIX = ".marcmend-bak"
_TURN_WAIT_SECONDS = 5.0


class SaveError(UserError):
    """Nothing was saved, and the file is as it was."""

    def __init__(self, path: Path, cause: str) -> None:
        message = _("Cannot save {file}: {cause}. Save it somewhere else.")
        super().__init__(message.format(file=shown(path), cause=cause))


class TargetExistsError(UserError):
    def __init__(self, path: Path) -> None:
        super().__init__(_("{file} already exists. Choose another name.").format(file=shown(path)))


class Saved(NamedTuple):
    stat: os.stat_result
    backup: Path | None
    warnings: list[str]


def save_file(
    path: Path,
    write: Callable[[BinaryIO], None],
    *,
    expected: os.stat_result | None,
    backup: bool,
    overwrite: bool = True,
) -> Saved:
    """Replace or create `path` with what `write` writes. Whatever is raised, it is left whole.

    `expected` is the version that may be replaced. With None, `overwrite` decides.
    """
    try:
        # Before the work, to fail early, and again at the last moment.
        exists = _check_target(path, expected, overwrite)
        target = real_path(path)
        clear_stale_siblings(target, "tmp")
        with _temporary(target, 0o600 if exists else 0o666) as (temporary, out):
            write(out)
            out.flush()
            warnings = carry_permissions(target, out.fileno()) if target.exists() else []
            os.fsync(out.fileno())
            written = os.fstat(out.fileno())
            with _turn_to_replace(target):
                kept = None
                if _check_target(path, expected, overwrite):
                    kept = _part_with_old(target, backup, warnings)
                    _check_target(path, expected, overwrite)  # Copying a backup takes time.
                temporary.replace(target)
            # From here on the file is saved, and nothing may say otherwise.
            with suppress(OSError):
                written = _refreshed(written, os.fstat(out.fileno()))
    except OSError as error:
        raise SaveError(path, cause_of(error)) from error
    try:
        sync_folder(target.parent)
    except OSError as error:
        message = _("{file} is saved, but may not survive a power cut: {cause}.")
        warnings.append(message.format(file=shown(path.name), cause=cause_of(error)))
    return Saved(written, kept, warnings)


def same_version(one: os.stat_result, other: os.stat_result) -> bool:
    """The change time is left out, because `chmod` and a new link move it too."""
    return all(
        getattr(one, name) == getattr(other, name) for name in ("st_ino", "st_size", "st_mtime_ns")
    )


def _refreshed(written: os.stat_result, renamed: os.stat_result) -> os.stat_result:
    """Renaming moves the change time. Anything more is someone else's doing, to be noticed."""
    return renamed if same_version(written, renamed) else written


def changed_error(path: Path) -> FileChangedError:
    message = _("Someone else has changed {file}, so it was not saved. Reload it or save a copy.")
    return FileChangedError(message.format(file=shown(path)))


def _check_target(path: Path, expected: os.stat_result | None, overwrite: bool) -> bool:
    """Raises unless `path` may be written, and tells whether it exists."""
    try:
        found = path.stat()
    except FileNotFoundError:
        if expected is not None:
            raise SaveError(path, _("it has been moved or deleted")) from None
        return False
    if not stat.S_ISREG(found.st_mode):
        raise SaveError(path, _("it is not an ordinary file"))
    if expected is None and not overwrite:
        raise TargetExistsError(path)
    if expected is not None and not same_version(found, expected):
        raise changed_error(path)
    # A rename would succeed, and root may write anything, but someone protected this file.
    if not found.st_mode & 0o222 or not os.access(path, os.W_OK, effective_ids=True):
        raise SaveError(path, _("the file is read-only"))
    return True


@contextmanager
def _temporary(target: Path, mode: int) -> Iterator[tuple[Path, BinaryIO]]:
    """A new sibling, which is removed again unless it has been renamed."""
    temporary = new_sibling(target, "tmp")
    try:
        out = create_held(temporary, mode)
    except PermissionError as error:
        raise PermissionError(_("its folder is read-only")) from error
    try:
        yield temporary, out
    finally:
        with suppress(OSError):
            temporary.unlink()
        # Either it has been synced already or it is being abandoned.
        with suppress(OSError):
            out.close()


@contextmanager
def _turn_to_replace(target: Path) -> Iterator[None]:
    """Of two marcmends that save at the same moment, make the second see the first's file."""
    try:
        descriptor = os.open(target, os.O_WRONLY | os.O_NONBLOCK)  # NFS locks need write access.
    except OSError:
        yield
        return
    try:
        deadline = time.monotonic() + _TURN_WAIT_SECONDS
        while _locked_by_another(descriptor):
            if time.monotonic() > deadline:
                raise BlockingIOError(_("another program has locked it"))
            time.sleep(0.01)
        yield
    finally:
        with suppress(OSError):
            os.close(descriptor)


def _locked_by_another(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _part_with_old(target: Path, backup: bool, warnings: list[str]) -> Path | None:
    """Keep the version about to be replaced, if wanted, and warn of its other names."""
    kept = target.with_name(target.name + BACKUP_SUFFIX)
    old = target.stat()
    linked = False
    with suppress(OSError):  # An interrupted save may have linked the backup already.
        linked = os.path.samestat(old, kept.lstat())
    has_other_names = old.st_nlink > 1 + linked
    if has_other_names:
        message = _("{file} had other names (hard links). They keep the old content.")
        warnings.append(message.format(file=shown(target.name)))
    if not backup:
        return None
    try:
        # Through another name, a linked backup could be changed later.
        if has_other_names or not (linked or _link_backup(target, kept)):
            _copy_backup(target, kept)
    except OSError as error:
        message = _("No backup of {file} was made: {cause}.")
        warnings.append(message.format(file=shown(target.name), cause=cause_of(error)))
        return None
    return kept


def _link_backup(target: Path, kept: Path) -> bool:
    temporary = new_sibling(target, "tmp")
    try:
        os.link(target, temporary)
        temporary.replace(kept)
    except OSError:
        with suppress(OSError):
            temporary.unlink()
        return False
    return True


def _copy_backup(target: Path, kept: Path) -> None:
    with target.open("rb") as old, _temporary(target, 0o600) as (temporary, out):
        shutil.copyfileobj(old, out)
        out.flush()
        times = os.fstat(old.fileno())
        with suppress(OSError):
            os.utime(out.fileno(), ns=(times.st_atime_ns, times.st_mtime_ns))
        carry_permissions(target, out.fileno())
        os.fsync(out.fileno())
        temporary.replace(kept)


def stamp_005(record: Record, when: datetime | None = None) -> Record:
    """The record with the date and time of its latest transaction, as yyyymmddhhmmss.f."""
    when = when or datetime.now()
    stamp = Field("005", data=f"{when:%Y%m%d%H%M%S}.{when.microsecond // 100_000}")
    for position, field in enumerate(record.fields):
        if field.tag == "005":
            return record.replacing(position, stamp)
    return record.adding(stamp)
