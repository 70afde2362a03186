"""Unpack folders, archives and gzip into plain files, within the limits.

An archive's entries are written to numbered files. Their own names are only ever labels, so no
name can lead out of the scratch folder.
"""

import gzip
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO

from pipeline.core.errors import UserError
from pipeline.read import limits
from pipeline.read.encoding import unicode_encoding
from pipeline.read.limits import TooLarge, in_megabytes

HEAD_BYTES = 16_384
_BLOCK = 2**20
# What operating systems and Office leave in folders.
_CLUTTER = re.compile(r"(^|/)(\.[^/.]|~\$|__MACOSX(/|$)|Thumbs\.db$|desktop\.ini$)")
_DAMAGED = (OSError, EOFError, zlib.error, zipfile.BadZipFile, tarfile.TarError, NotImplementedError)


@dataclass(frozen=True)
class Source:
    path: Path
    name: PurePosixPath
    """Where the user had it, from the folder or archive that they gave."""

    @property
    def suffix(self) -> str:
        return self.name.suffix.lower()

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(HEAD_BYTES)

    @cached_property
    def opening(self) -> str:
        """This is the start of the file as text, which is enough to tell its format by."""
        return self.head.decode(unicode_encoding(self.head) or "utf-8", "replace").lstrip()

    @cached_property
    def entries(self) -> list[zipfile.ZipInfo]:
        """These are the names in the file if it is a zip, as Office files are."""
        if not self.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return []
        with zipfile.ZipFile(self.path) as archive:
            return archive.infolist()

    def holds(self, *names: str) -> bool:
        return any(entry.filename in names for entry in self.entries)


class Unpacker:
    def __init__(self, scratch: Path, skip: Callable[[PurePosixPath, str], None]) -> None:
        """`skip` is told of each file that cannot be unpacked, and why."""
        self.scratch, self.skip = scratch, skip
        self.files = self.unpacked_bytes = 0

    def sources(self, paths: Sequence[Path]) -> Iterator[Source]:
        """Yield the plain files. Each exists only until the next is asked for."""
        if missing := next((path for path in paths if not path.exists()), None):
            raise UserError(f"There is no file or folder “{missing}”.")
        paths = list(dict.fromkeys(Path(os.path.abspath(path)) for path in paths))  # noqa: PTH100 (links keep their names)
        root = Path(os.path.commonpath(paths))
        root = root if root.is_dir() else root.parent
        for path in paths:
            for file in _files_in(path):
                name = PurePosixPath(file.relative_to(root).as_posix().encode(errors="replace").decode())
                yield from self._unpack(Source(file, name), depth=0, is_alone=paths == [file])

    def _unpack(self, source: Source, depth: int, is_alone: bool = False) -> Iterator[Source]:
        self.files += 1
        if self.files > limits.MAX_FILES:
            raise TooLarge(f"There are more than {limits.MAX_FILES:,} files, which is the limit.")
        try:
            size = source.path.stat().st_size
            if size > limits.MAX_FILE_BYTES:
                raise TooLarge(
                    f"{source.name} is larger than {in_megabytes(limits.MAX_FILE_BYTES)}, which is the limit."
                )
            self._check_unpacked(source, sum(entry.file_size for entry in source.entries), size)
            if source.head.startswith(b"\x1f\x8b"):
                name = source.name.with_suffix("") if source.suffix == ".gz" else source.name
                yield from self._extract(partial(gzip.open, source.path), name, size, depth, is_alone)
            elif members := _members(source):
                if depth >= limits.MAX_ARCHIVE_DEPTH:
                    raise TooLarge(f"{source.name}: archives are nested more than {depth} deep, which is the limit.")
                folder = PurePosixPath() if is_alone else source.name.with_suffix("")
                for inner, opener in members:
                    name = folder.joinpath(*(part for part in re.split(r"[/\\]", inner) if part.strip(". ")))
                    if name != folder and not _CLUTTER.search(inner):
                        yield from self._extract(opener, name, size, depth + 1)
            else:
                yield source
        except _DAMAGED as error:
            self.skip(source.name, _reason(error))

    def _extract(
        self,
        opener: Callable[[], IO[bytes] | gzip.GzipFile],
        name: PurePosixPath,
        packed: int,
        depth: int,
        is_alone: bool = False,
    ) -> Iterator[Source]:
        source = Source(self.scratch / str(self.files), name)
        try:
            with opener() as stream, source.path.open("wb") as file:
                while block := stream.read(_BLOCK):
                    self._check_unpacked(source, len(block), packed, file.tell())
                    self.unpacked_bytes += file.write(block)
            if isinstance(stream, gzip.GzipFile) and source.head.startswith(b"\x1f\x8b"):
                if depth >= limits.MAX_ARCHIVE_DEPTH:
                    raise TooLarge(f"{name}: archives are nested more than {depth} deep, which is the limit.")
                depth += 1
            yield from self._unpack(source, depth, is_alone)
        except (*_DAMAGED, RuntimeError) as error:
            self.skip(name, _reason(error))
        finally:
            source.path.unlink(missing_ok=True)

    def _check_unpacked(self, source: Source, more: int, packed: int, so_far: int = 0) -> None:
        if self.unpacked_bytes + more > limits.MAX_UNPACKED_BYTES:
            raise TooLarge(
                f"{source.name} unpacks to more than {in_megabytes(limits.MAX_UNPACKED_BYTES)}, which is the limit."
            )
        if so_far + more > max(limits.ANY_RATIO_BYTES, limits.MAX_RATIO * packed):
            raise TooLarge(f"{source.name} unpacks to more than {limits.MAX_RATIO} times its size, which is the limit.")


Member = tuple[str, Callable[[], IO[bytes]]]


def _members(source: Source) -> Iterator[Member] | None:
    """Return an archive's members, or None if the file is not an archive."""
    if source.entries and not source.holds("[Content_Types].xml", "mimetype"):
        return _zip_members(source.path)
    return _tar_members(source.path) if source.head[257:262] == b"ustar" else None


def _zip_members(path: Path) -> Iterator[Member]:
    with zipfile.ZipFile(path) as archive:
        for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
            if not entry.is_dir():
                yield entry.filename, partial(archive.open, entry)


def _tar_members(path: Path) -> Iterator[Member]:
    with tarfile.open(path, "r:", errors="replace") as archive:
        for entry in archive:
            if entry.isfile():
                yield entry.name, partial(archive.extractfile, entry)  # type: ignore[misc]


def _files_in(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
    for folder, folders, files in os.walk(path):
        folders[:] = sorted(name for name in folders if not _CLUTTER.search(name))
        found = (Path(folder, name) for name in sorted(files) if not _CLUTTER.search(name))
        yield from filter(Path.is_file, found)


def _reason(error: Exception) -> str:
    if "encrypted" in str(error):
        return "It is protected by a password."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}."
    return "It is damaged or incomplete, and cannot be unpacked."
