"""Reading bytes up to a limit, and writing them all or not at all."""

import codecs
import gzip
import io
import os
import secrets
import shutil
import zlib
from pathlib import Path
from typing import BinaryIO, TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]
MOST_BYTES = 256 * 2**20

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(
            f"A file may hold {MOST_BYTES // 2**20} MiB, and this one is larger. "
            "Keep a matrix that large in memory, or as a sparse .npz."
        )


def read_stream(stream: BinaryIO) -> bytes:
    data = stream.read(MOST_BYTES + 1)
    check_size(len(data))
    return data


def read_bytes(path: PathLike) -> bytes:
    check_size(Path(path).stat().st_size)
    with open(path, "rb") as stream:
        return read_stream(stream)


def read_text(path: PathLike) -> str:
    return decoded(unzipped(read_bytes(path)))


def unzipped(data: bytes) -> bytes:
    """What the data holds, if it is gzipped."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return read_stream(gzip.GzipFile(fileobj=io.BytesIO(data)))  # type: ignore[arg-type]
    except (EOFError, OSError, zlib.error) as error:
        raise damaged(error) from None


def damaged(reason: object) -> ValueError:
    return ValueError(f"The file is damaged or cut short ({reason}). Save it again.")


def decoded(data: bytes) -> str:
    """Text in UTF-8, 16 or 32, or in a legacy code page, all of which spell numbers alike."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:4]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        text = "\0" if encoding else data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError(
            "The file is neither text nor a known binary format, or it is cut short. Save it again."
        )
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def write_bytes(path: PathLike, data: bytes) -> None:
    """If this fails, a file that was at `path` is left as it was."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with open(temporary, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        if temporary.exists():
            temporary.unlink()
