"""The bytes of a file, and its text in whatever encoding it was saved."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from materials.errors import InputError, suggestion
from materials.notice import Notice, minor

MAX_FILE_BYTES = 100_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [f"cp{number}" for number in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 866, 932, 949, 950)]


def read_bytes(path: str | Path) -> bytes:
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file", file=path)
        if path.stat().st_size <= MAX_FILE_BYTES:
            with path.open("rb") as file:  # a pipe has no size
                if len(data := file.read(MAX_FILE_BYTES + 1)) <= MAX_FILE_BYTES:
                    return data
    except FileNotFoundError:
        hint = ""
        with suppress(OSError):
            hint = suggestion(path.name, sorted(other.name for other in path.parent.iterdir()))
        raise InputError(f"no such file.{hint}", file=path) from None
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}", file=path) from None
    raise InputError(f"is over the limit of {MAX_FILE_BYTES // 10**6} MB; keep only the rows that you need", file=path)


def read_text(path: str | Path) -> str:
    """The text of a file, whatever its encoding and line ends."""
    return decode(read_bytes(path), Path(path))[0]


def decode(data: bytes, path: Path) -> tuple[str, list[Notice]]:
    """The text, with `\\n` ending its lines, and a note if letters in it rest on a guess of the code page."""
    marked = _marked_encoding(data)
    encoding = marked or _guessed_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"holds bytes that are not {encoding.upper()} text; save the file as UTF-8"
        raise InputError(cause, file=path, place=f"line {line}") from None
    except (LookupError, UnicodeError):
        raise InputError(f"declares the unknown encoding {encoding!r}; save it as UTF-8", file=path) from None
    if "\0" in text:
        raise InputError("is not a text file", file=path)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if marked or encoding == "utf-8" or not (word := re.search(r"\w{0,20}[^\W\0-\xbf]\w{0,20}", text)):
        return text, []
    template = "{file} is not UTF-8 and was read as {encoding}; if {word!r} is wrong, save it as UTF-8"
    return text, [minor("guessed-encoding", template, file=path.name, encoding=encoding, word=word[0])]


def encoding_of(start: bytes) -> str:
    """That of a file which starts with these bytes."""
    return _marked_encoding(start) or _guessed_encoding(start)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:1000]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 0 in high_bytes and high_bytes.count(0) + high_bytes.count(4) > 0.8 * len(high_bytes):  # Latin or Cyrillic
            return encoding
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([-\w]+)""", start, re.IGNORECASE)
    return declared[1].decode() if declared else None


def _guessed_encoding(data: bytes) -> str:
    """A table has too few words for statistics, so the two commonest code pages are told by the shape of the words."""
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) >= 2 * broken:
        return "utf-8"  # whole, or with stray bytes that decoding will point to
    sample = b"\n".join([line[:2000] for line in data.splitlines() if not line.isascii()][:500])
    words = re.findall(r"[^\W\d_]*[А-я][^\W\d_]*", cyrillic := sample.decode("cp1251", "replace"))
    regular = sum(bool(re.fullmatch("[А-ЯЁІЇЄҐЎ]*[а-яёіїєґў]*|кН|кПа|кГц|кДж", word)) for word in words)
    if regular > 0.8 * len(words) and not re.search("[\ufffdЂ-ЃЅЈ-ЌЏђ-ѓѕј-ќџ¤¦¬¶]|[А-я]№", cyrillic):
        return "cp1251"
    if not re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[\xc0-\xd6\xd8-\xff]{3}", sample):
        return "cp1252"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES, "gb18030", "koi8_r"]).best()
    return best.encoding if best else "utf-8"
