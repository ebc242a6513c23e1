"""Text from a file however it was saved, and bytes to a file without risk to the old one."""

import codecs
import errno
import os
import re
import secrets
import stat
from pathlib import Path

from statics.base.errors import ModelError

MOST_BYTES = 10_000_000

# What the error handler "surrogateescape" makes of bytes that are not UTF-8.
_STRAY = re.compile("[\udc80-\udcff]")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: Path) -> str:
    """The file's text with plain line ends."""
    return decode(read_bytes(path, MOST_BYTES))


def read_bytes(path: Path, most: int) -> bytes:
    """The file's bytes, if there are no more than `most`.

    Raises:
        ModelError: if it is too large or cannot be read. The message leaves out the file's name.
    """
    try:
        if path.is_dir():
            raise ModelError("this is a folder. Name a file.")
        size = path.stat().st_size
        if size <= most:
            with path.open("rb") as file:
                data = file.read((size or most) + 1)  # a pipe has no size to ask for
            size = len(data)
    except FileNotFoundError:
        raise ModelError("there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise ModelError(f"it cannot be read: {reason(error)}.") from None
    if size > most:
        raise ModelError(
            f"it is larger than {most // 10**6} MB, the limit. Check that it is the right file."
        )
    return data


def _wide_or_marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte order mark or the zeros of UTF-16 show; None if neither does."""
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    if 0 in data[:200]:
        # UTF-16 with no mark: in Latin text every other byte is zero.
        little = data[1:200:2].count(0) > data[0:200:2].count(0)
        return "utf-16-le" if little else "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Bytes in UTF-8, UTF-16, UTF-32 or Windows-1252 as text with plain line ends.

    Raises:
        ModelError: if they are not text, or are in some other code page.
    """
    encoding = _wide_or_marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _utf8_or_western(data)
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        raise ModelError("it is not text, or is cut short. Save it as UTF-8 text.")
    text = re.sub(r"\r+\n|\r", "\n", text)
    # Some editors leave a byte order mark at the start, or the DOS end-of-file mark at the end.
    return text.lstrip("\ufeff").rstrip("\x1a")


def _utf8_or_western(data: bytes) -> str:
    text = data.decode("utf-8", "surrogateescape")
    strays = _STRAY.findall(text)
    if not strays:
        return text
    if len(re.findall("[^\0-\x7f]", text)) >= 2 * len(strays):
        # UTF-8 with a letter or two pasted in from Windows-1252.
        return _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252"), text)
    if (run := re.search(rb"[\xa1-\xff]{5}", data)) and 0 not in data:
        line = data.count(b"\n", 0, run.start()) + 1
        raise ModelError(f"line {line} is in a code page that cannot be told. Save it as UTF-8.")
    return data.decode("cp1252")


def reason(error: OSError) -> str:
    """The system's words for an error, in a form that can follow a colon."""
    words = error.strerror or str(error)
    return words[:1].lower() + words[1:]


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the file, then swap. On OSError the old file is as it was."""
    path = Path(os.path.realpath(path))  # keep a link a link
    mode = None
    if path.exists():
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            raise OSError(errno.EINVAL, "It is not an ordinary file", str(path))
        if not mode & 0o222 or not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only", str(path))
    draft = path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            draft.chmod(stat.S_IMODE(mode))
        draft.replace(path)
    except FileNotFoundError:
        raise FileNotFoundError(errno.ENOENT, "Its folder does not exist", str(path)) from None
    finally:
        if draft.exists():
            draft.unlink()


def stamp(path: Path) -> tuple[int, ...] | None:
    """A value that changes whenever the file does; None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
