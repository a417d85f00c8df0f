"""Finished work on disk, a line for each piece, under a fingerprint of everything that it depends on."""

import hashlib
import json
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from designer.core.problem import Problem
from designer.storage.document import Json
from materials.errors import InputError

JOURNAL = "sweep-points.jsonl"


class Journal:
    """Without a folder it keeps nothing. A line that a crash has cut short is passed over."""

    def __init__(self, folder: Path | None) -> None:
        self._path = folder / JOURNAL if folder else None
        self._version, self._digests = version("coatwright"), dict[Path, str]()
        self._kept: dict[str, Json] = {}
        if not self._path:
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.touch()
            with self._path.open("rb") as file:
                for line in file:
                    with suppress(ValueError, KeyError, TypeError):
                        piece = json.loads(line)
                        self._kept[piece["fingerprint"]] = piece["result"]
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", file=folder) from None

    def fingerprint(self, problem: Problem, *given: Any) -> str:
        """`given` must hold the spec itself. The other files count by their bytes."""
        if not self._path:
            return ""
        files = [self._digest(path) for path in problem.inputs[1:]]
        return hashlib.sha256(repr([self._version, files, problem.settings, *given]).encode()).hexdigest()

    def _digest(self, path: Path) -> str:
        if path not in self._digests:
            with path.open("rb") as file:
                self._digests[path] = hashlib.file_digest(file, "sha256").hexdigest()
        return self._digests[path]

    def get(self, fingerprint: str) -> Json | None:
        return self._kept.get(fingerprint)

    def add(self, fingerprint: str, result: Json) -> None:
        if not self._path:
            return
        self._kept[fingerprint] = result
        try:
            with self._path.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps({"fingerprint": fingerprint, "result": result}))
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", file=self._path) from None
