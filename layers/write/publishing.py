"""Files that arrive all together or not at all. Each is drafted beside its target first."""

from __future__ import annotations

import errno
import os
import re
import secrets
import shutil
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from ...core.errors import InputError
from ...core.messages import tr
from ...core.stop import Progress, silent
from ..storage import is_database, same_file
from .files import is_package, settle, unwritable
from .geopackage import locked, tables_in, transplant, transplant_now

#: Files beside a dataset that would describe the old one once it is replaced.
_STALE = {
    ".gpkg": (".gpkg-wal", ".gpkg-shm"),
    ".shp": (".qix", ".sbn", ".sbx", ".prj", ".qpj"),
}

#: Windows's codes for a file that another program has open.
_IN_USE = 32, 33

_Kind = TypeVar("_Kind", bound="Publication")


@dataclass(frozen=True)
class Draft:
    target: Path
    #: Beside the target, because only a move within one disk happens all at once.
    folder: Path

    @property
    def path(self) -> Path:
        return self.folder / "new" / self.target.name

    @property
    def old(self) -> Path:
        """The folder for what is replaced, until all is in place."""
        return self.folder / "old"

    def files(self) -> list[Path]:
        """What has been written so far: a format may take several files."""
        return sorted(self.path.parent.iterdir())

    def destination(self, file: Path) -> Path:
        """A driver may have changed the case of the extension."""
        is_main = file.name.lower() == self.target.name.lower()
        return self.target if is_main else self.target.with_name(file.name)

    def stale(self) -> list[Path]:
        suffixes = _STALE.get(self.target.suffix.lower(), ())
        return [self.target.with_suffix(suffix) for suffix in suffixes]

    def clear(self) -> None:
        shutil.rmtree(self.path.parent)
        self.path.parent.mkdir()


#: The steps that take back what has been done so far, each with the draft that it concerns.
_Undo = list[tuple[Draft, Callable[[], object]]]


@contextmanager
def blaming(target: Path | str) -> Iterator[None]:
    """Makes a failure to write an error that names the user's file, and not its draft."""
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        if "locked" in cause or getattr(error, "winerror", 0) in _IN_USE:
            cause = tr("it is in use. Close it in other programs, or remove it from the project.")
        cause = re.sub(r"\.draft-\w+[/\\]new[/\\]", "", cause)
        raise unwritable(target, cause) from error


def check_replaceable(file: Path) -> None:
    with blaming(file):
        if file.is_dir():
            raise IsADirectoryError(errno.EISDIR, tr("it is a folder"))
        if file.exists() and not os.access(file, os.W_OK):
            raise PermissionError(errno.EACCES, tr("it is read-only"))
        if is_package(file) and is_database(file):
            locked(file).close()
        elif file.exists():
            file.rename(file)  # which Windows refuses while the file is open


class Publication:
    """Use it in a `with` block. What is not published by its end is deleted."""

    def __init__(self) -> None:
        self._drafts: list[Draft] = []
        #: The drafts whose folders hold old files that could not be put back.
        self._stranded: set[Draft] = set()

    def __enter__(self: _Kind) -> _Kind:
        return self

    def __exit__(self, *error: object) -> None:
        for draft in self._drafts:
            if draft not in self._stranded:
                shutil.rmtree(draft.folder, ignore_errors=True)

    def draft(self, target: Path) -> Draft:
        """Where to write instead of `target`. All the tables of one GeoPackage share a draft."""
        if target.is_symlink():
            target = Path(os.path.realpath(target))
        for draft in self._drafts:
            if same_file(draft.target, target):
                return draft
        check_replaceable(target)
        # Not mkdtemp: on Windows its folder is private, and so are the files moved out of it.
        draft = Draft(target, target.with_name(f".draft-{secrets.token_hex(4)}"))
        self._drafts.append(draft)
        with blaming(target):
            draft.path.parent.mkdir(parents=True)
            draft.old.mkdir()
        return draft

    def publish(self, progress: Progress = silent, last: Callable[[], None] = lambda: None) -> None:
        """Put every draft in place. `last` is a further step, which cannot itself be undone."""
        drafts = [draft for draft in self._drafts if draft.files()]
        for draft in drafts:
            with blaming(draft.target):
                for file in filter(Path.is_file, draft.files()):
                    settle(file)
        undo: _Undo = []
        try:
            with ExitStack() as transactions:
                merges = self._stage_merges(drafts, transactions, progress)
                for draft in drafts:
                    if draft not in merges:
                        _move_in(draft, undo)
                last()
                for draft, database in merges.items():
                    with blaming(draft.target):
                        _commit(draft, database, undo)
        except BaseException as error:
            self._restore(undo, error)
            raise

    def _stage_merges(
        self, drafts: list[Draft], transactions: ExitStack, progress: Progress
    ) -> dict[Draft, sqlite3.Connection]:
        """Write, but do not commit, the tables that go into GeoPackages which must stay."""
        shared = [draft for draft in drafts if _must_stay(draft)]
        merges = {}
        for draft in shared:
            with blaming(draft.target):
                _check_room(draft)
                tables = list(tables_in(draft.path))
                if draft is not shared[-1]:  # a later commit may fail, and this one be undone
                    backup = Path(shutil.copy(draft.path, draft.old))
                    transplant_now(backup, draft.target, tables)
                merges[draft] = transactions.enter_context(closing(locked(draft.target)))
                transplant(merges[draft], draft.path, tables, progress)
        return merges

    def _restore(self, undo: _Undo, error: BaseException) -> None:
        for draft, step in reversed(undo):
            try:
                step()
            except (OSError, sqlite3.Error):
                self._stranded.add(draft)
        if self._stranded:
            text = tr("{cause} Some earlier files could not be put back, and are in: {folders}")
            folders = ", ".join(sorted(str(draft.old) for draft in self._stranded))
            raise InputError(text.format(cause=error, folders=folders)) from error


def _must_stay(draft: Draft) -> bool:
    """Whether the target is a GeoPackage that holds other tables too, or is open."""
    target = draft.target
    if not (is_package(target) and is_database(target)):
        return False
    with blaming(target):
        locked(target).close()
        if tables_in(target).keys() - tables_in(draft.path).keys():
            return True
    try:
        target.rename(target)
    except OSError:
        return True
    return any(file.exists() for file in draft.stale())


def _check_room(draft: Draft) -> None:
    """Past a limit on the size of files, SQLite could not even take a half-done write back."""
    with suppress(ImportError):  # Windows has no such limit
        import resource

        limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]
        if 0 <= limit < draft.target.stat().st_size:
            raise OSError(errno.EFBIG, os.strerror(errno.EFBIG))


def _move_in(draft: Draft, undo: _Undo) -> None:
    arriving = {draft.destination(file): file for file in draft.files()}
    for target in dict.fromkeys([*arriving, *draft.stale()]):
        with blaming(target):
            backup = draft.old / target.name
            if target.exists():
                _set_aside(target, backup, stays=target in arriving)
                undo.append((draft, partial(backup.replace, target)))
            if target in arriving:
                arriving[target].replace(target)
                if not backup.exists():
                    undo.append((draft, partial(_remove, target)))


def _set_aside(file: Path, backup: Path, stays: bool) -> None:
    """Where the disk has links, a file that `stays` is never missing, even for a moment."""
    if stays:
        with suppress(OSError):
            os.link(file, backup)
            return
    file.replace(backup)


def _remove(path: Path) -> None:
    shutil.rmtree(path) if path.is_dir() else path.unlink()


def _commit(draft: Draft, database: sqlite3.Connection, undo: _Undo) -> None:
    tables = list(tables_in(draft.path))
    database.execute("COMMIT")
    if (backup := draft.old / draft.target.name).exists():
        undo.append((draft, partial(transplant_now, draft.target, backup, tables)))


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A path to write to, which becomes `target` only if all goes well."""
    with Publication() as publication:
        draft = publication.draft(target)
        with blaming(target):
            yield draft.path
        publication.publish()
