"""Bytes to text and back: compression, encodings, line ends, size limits and atomic writes."""

import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeAlias

from tfvs_checker.trusted.errors import InputError

File: TypeAlias = str | os.PathLike[str]
Probe: TypeAlias = Callable[[bytes], None]  # may refuse a large file by its first sixteenth

MAX_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_EXPANSION = 200  # applies past FREE_EXPANSION_BYTES
FREE_EXPANSION_BYTES = 64_000_000
_GZIP_HEADER = 16 + zlib.MAX_WBITS  # with no name and no time, so that the bytes repeat
_GZIP, _XZ = b"\x1f\x8b", b"\xfd7zXZ\0"  # how such files start
_CHUNK = 1 << 20
_PROBED = 8 * _CHUNK, 32 * _CHUNK, 128 * _CHUNK  # together the probes cost a twelfth at most

_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}


@dataclass(frozen=True)
class Text:
    """Decoded input whose lines end in a line feed, with notes on how it was decoded."""

    content: str
    notes: tuple[str, ...] = ()

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, stripped of nothing but its end."""
        number = 1
        for chunk in chunks(self.content, "\n"):
            lines = chunk.removesuffix("\n").split("\n")
            yield from enumerate(lines, number)
            number += len(lines)

    def filled(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, stripped."""
        return ((number, text) for number, line in self.lines() if (text := line.strip()))


def chunks(text: str, separator: str) -> Iterator[str]:
    """Pieces of about a megabyte that end after a separator, so that splitting stays small."""
    start = 0
    while start < len(text):
        end = text.find(separator, start + _CHUNK) + 1 or len(text)
        yield text[start:end]
        start = end


@contextmanager
def located(file: File | None = None, line: int | None = None) -> Iterator[None]:
    """Give errors the place that they lack, and turn the system's errors into ours."""
    name = None if file is None else os.fspath(file)
    if file == "-":
        name = "standard input"
    try:
        yield
    except InputError as error:
        error.file, error.line = error.file or name, error.line or line
        raise
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(error.strerror or str(error), name) from None
    except MemoryError:
        raise InputError("it does not fit in the memory available", name) from None


def read_text(file: File, encoding: str | None = None) -> Text:
    return decode(read_bytes(file), encoding)


def read_bytes(file: File, probe: Probe | None = None) -> bytearray:
    """Read a file, or standard input for "-"."""
    with ExitStack() as stack:
        stream = sys.stdin.buffer if file == "-" else stack.enter_context(open(file, "rb"))
        size = 0 if file == "-" else os.fstat(stream.fileno()).st_size
        data = bytearray()
        while size <= MAX_BYTES and (chunk := stream.read(_CHUNK)):
            _extend(data, chunk, probe)
            size = max(size, len(data))
    if size > MAX_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_BYTES:,} bytes")
    return data


def _extend(data: bytearray, chunk: bytes, probe: Probe | None) -> None:
    """Add a chunk, and show the probe the start of the data when that reaches certain sizes."""
    data += chunk
    if probe and len(data) in _PROBED:
        probe(bytes(data[: len(data) // 16]))


def decode(
    data: bytes | bytearray, encoding: str | None = None, probe: Probe | None = None
) -> Text:
    """Unpack and decode. A byte-order mark wins, then UTF-8, then `encoding` or Windows-1252."""
    notes = []
    if data.startswith((_GZIP, _XZ)):
        notes.append("gzip" if data.startswith(_GZIP) else "xz")
        data = _unpack(data, probe)
    head = data[:200]
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    # Without a mark, UTF-16 shows in its many zero bytes, and its byte order in where they stand.
    if not marked and not encoding and head.count(0) * 5 > len(head):
        marked = "UTF-16-LE" if head[1::2].count(0) > head[::2].count(0) else "UTF-16-BE"
    encoding = encoding or _declared(head)
    candidates = [marked] if marked else ["UTF-8", encoding or "Windows-1252"]
    if not marked and encoding and 0 in head:  # UTF-8 would take it, wrongly
        del candidates[0]
    content = None
    for name in candidates:
        try:
            content = data.decode(name)
            break
        except LookupError:
            raise InputError(f"--encoding {name!r} names no text encoding") from None
        except UnicodeError:
            continue
    if content is None or "\0" in content:
        raise InputError(f"this is not text in {' or '.join(candidates)}; --encoding names another")
    if name == "Windows-1252" and not encoding and not data.decode(errors="ignore").isascii():
        raise InputError("it mixes UTF-8 with other bytes; repair it, or name an --encoding")
    if name != "UTF-8":
        notes.append(name if marked or encoding else f"{name} assumed, see --encoding")
    # Drop any byte-order mark, and DOS's mark for the end of a file.
    content = content.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in content:
        content = re.sub("\r\r?\n|\r", "\n", content)
    return Text(content, tuple(notes))


def _declared(head: bytes | bytearray) -> str | None:
    """The encoding that XML declares. Like a browser, we take Latin-1 for Windows-1252."""
    with suppress(LookupError):
        if match := re.match(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""", head):
            name = match[1].decode()
            if not codecs.lookup(name).name.endswith(("iso8859-1", "ascii", "utf-8", "utf-16")):
                return name
    return None


def _unpack(packed: bytes | bytearray, probe: Probe | None) -> bytearray:
    source, data = io.BytesIO(packed), bytearray()
    try:
        with gzip.open(source) if packed.startswith(_GZIP) else lzma.open(source) as stream:
            while chunk := stream.read(_CHUNK):
                _extend(data, chunk, probe)
                require_unpacked_size(len(data), source.tell())
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the compressed data is damaged or truncated ({error})") from None
    return data


def require_unpacked_size(size: int, packed: int) -> None:
    limit = min(max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed), MAX_UNPACKED_BYTES)
    if size > limit:
        raise InputError(
            f"it unpacks to more than the limit of {limit:,} bytes for its size; "
            "if it is genuine, unpack it first"
        )


def write_text(file: File, pieces: Iterable[str]) -> None:
    """Write UTF-8 atomically, compressed if the name ends in .gz or .xz. "-" is standard output."""
    if file == "-":
        sys.stdout.writelines(pieces)
        return
    blocks: Iterable[bytes] = (piece.encode(errors="backslashreplace") for piece in pieces)
    if Path(file).suffix == ".gz":  # this strategy suits digits, at a third of the default's time
        gzipper = zlib.compressobj(4, wbits=_GZIP_HEADER, strategy=zlib.Z_FILTERED)
        blocks = _compressed(blocks, gzipper)
    elif Path(file).suffix == ".xz":
        blocks = _compressed(blocks, lzma.LZMACompressor(preset=1))
    with writing(file) as stream:
        stream.writelines(blocks)


def _compressed(
    blocks: Iterable[bytes], compressor: "zlib._Compress | lzma.LZMACompressor"
) -> Iterator[bytes]:
    yield from map(compressor.compress, blocks)
    yield compressor.flush()


@contextmanager
def writing(file: File) -> Iterator[IO[bytes]]:
    """A stream that replaces the file only once it is complete."""
    with located(file):
        if os.path.exists(file) and not os.path.isfile(file):  # a device or a pipe
            with open(file, "wb") as stream:
                yield stream
            return
        target = Path(file).resolve()
        draft = target.with_name(f".tfvs-{os.urandom(6).hex()}.tmp")
        try:
            with open(draft, "xb") as stream:
                yield stream
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
