"""The folder that is served. Every file is reached through it, so nothing outside is read or written."""

import hashlib
import os
from importlib.resources import files
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from designer.core.defaults import SPEC_NAME
from designer.spec.reader import SpecText
from designer.spec.sources import Files, is_inside
from materials.errors import InputError
from materials.files import write_whole
from materials.readers.text import decode, read_bytes

MOST_UPLOAD_BYTES = 200_000_000
MOST_SPEC_BYTES = 1_000_000
DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".ods", ".xml", ".fcmat")
_MOST_LISTED = 500


class ConflictError(InputError):
    """Writing would replace what someone else has written."""


class Opened(NamedTuple):
    """`version` tells whether the file has changed since. It is empty for a spec that is not on disk."""

    name: str
    text: str
    version: str


class Folder:
    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise InputError("is not a folder; name the one that holds your specs", file=root)
        self.root = Path(os.path.realpath(root))
        self._files, self._writing = Files(self.root, within=self.root), Lock()

    def _path(self, name: str, suffixes: tuple[str, ...]) -> Path:
        is_plain = name.isprintable() and not {"/", "\\", ":"} & set(name) and not name.startswith(".")
        if not (is_plain and len(name.encode()) < 200 and name.lower().endswith(suffixes)):
            raise InputError(f"{name!r} must be the plain name of a file that ends in {', '.join(suffixes)}")
        self._files.check_inside(name)
        return self.root / name

    def names(self, suffixes: tuple[str, ...]) -> list[str]:
        paths = (x for x in self.root.iterdir() if x.name.lower().endswith(suffixes) and not x.name.startswith("."))
        found = [x.name for x in paths if is_inside(x, self.root) and x.is_file() and x.name != "pyproject.toml"]
        return sorted((name for name in found if name.isprintable()), key=str.casefold)[:_MOST_LISTED]

    def open(self, name: str | None) -> Opened:
        """By default the first spec, or an example if there is none."""
        name = name or next(iter(self.names((".toml",))), SPEC_NAME)
        path = self._path(name, (".toml",))
        if name == SPEC_NAME and not path.exists():
            return Opened(name, files("designer.cli").joinpath(SPEC_NAME).read_text(encoding="utf-8"), "")
        if path.is_file() and path.stat().st_size > MOST_SPEC_BYTES:
            raise InputError(f"is over the limit of {MOST_SPEC_BYTES // 10**6} MB for a spec", file=name)
        if not path.is_file():
            raise InputError("is not in the folder", file=name)
        data = read_bytes(path)
        return Opened(name, decode(data, Path(name))[0], _version(data))

    def spec(self, name: str, text: str) -> SpecText:
        """As if that file held this text."""
        return SpecText(self._path(name, (".toml",)), text, self._files)

    def save(self, name: str, text: str, version: str) -> Opened:
        """Only a spec that reads is saved, and only over the version that was opened. Its line ends stay."""
        self.spec(name, text).problem()
        path = self._path(name, (".toml",))
        with self._writing:
            old = read_bytes(path) if path.is_file() else None
            if old is not None and _version(old) != version:
                what = "has changed on disk since it was opened" if version else "exists already"
                raise ConflictError(
                    f"{what}, and is not replaced. Save under another name, or open it again.", file=name
                )
            data = (text.replace("\n", "\r\n") if old and b"\r\n" in old else text).encode()
            write_whole(path, data)
        return Opened(name, text, _version(data))

    def check_upload(self, name: str) -> Path:
        return self._path(name, DATA_SUFFIXES)

    def add(self, name: str, data: bytes) -> None:
        path = self.check_upload(name)
        with self._writing:
            if not path.exists():
                write_whole(path, data)
            elif not (path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data):
                raise ConflictError("is in the folder already, and is not replaced; rename your file", file=name)

    def told(self, error: Exception) -> str:
        """An error's message, with files named as they are within the folder."""
        return str(error).replace(f"{self.root}{os.sep}", "")


def _version(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
