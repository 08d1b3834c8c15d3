"""gzip, bzip2 and xz. Each library is imported only by a run that meets its format."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, BinaryIO, cast

from symbreak.errors import InputError

_MARKS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "xz", b"\x5d\x00\x00": "lzma"} | {
    b"BZh%d" % level: "bzip2" for level in range(1, 10)
}


def format_of(head: bytes) -> str | None:
    """The compression format of data that starts with these bytes."""
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    return marked or ("lzma" if _is_lzma_header(head) else None)


def _is_lzma_header(head: bytes) -> bool:
    """The format has no mark, only settings, the size of its dictionary and that of the text. No text looks so."""
    dictionary, size = int.from_bytes(head[1:5], "little"), int.from_bytes(head[5:13], "little")
    has_settings = head[13:14] == b"\0" and head[0] < 225
    return has_settings and dictionary > 0 and dictionary % 1024 == 0 and (size == 2**64 - 1 or 0 < size < 2**38)


def decompress(chunks: Iterator[bytes], name: str, size: int) -> Iterator[bytes]:
    """Unpack one or more concatenated streams into chunks of at most `size` bytes.

    The libraries' file classes are not used: those of bzip2 and xz take a damaged second stream for the end of
    the file, which would drop clauses silently.
    """
    stream = None
    padding = b""  # zeros may follow a stream, but lzma's first byte may be zero too
    for data in chunks:
        while True:
            if stream is None:
                data = data.lstrip(padding)
                if not data:
                    break
                stream, damage = _decompressor(name)
            try:
                text = stream.decompress(data, size)
            except damage:
                raise InputError(f"the {name} data is damaged") from None
            yield text
            if stream.eof:
                data, stream, padding = stream.unused_data, None, b"\0"
            elif text:
                # zlib hands back the input that it had no room for; the others keep it.
                data = getattr(stream, "unconsumed_tail", b"")
            else:
                break
    if stream is not None:
        raise InputError(f"the {name} data is cut short")


def _decompressor(name: str) -> tuple[Any, type[Exception]]:
    """A decompressor for one stream, and the error that it raises on damaged data."""
    try:
        if name == "gzip":
            import zlib

            return zlib.decompressobj(wbits=16 + zlib.MAX_WBITS), zlib.error
        if name == "bzip2":
            import bz2

            return bz2.BZ2Decompressor(), OSError
        import lzma

        return lzma.LZMADecompressor(), lzma.LZMAError
    except ImportError:
        raise InputError(f"this Python was built without {name} support; unpack the file first") from None


def compressing(file: BinaryIO, path: str) -> AbstractContextManager[BinaryIO]:
    """Wrap `file` as the suffix of `path` asks. Leaving the context ends the stream, but keeps `file` open."""
    path = path.lower()
    try:
        if path.endswith(".gz"):
            import gzip

            # No name and no time in the header, so that equal content gives equal bytes.
            return cast(BinaryIO, gzip.GzipFile(filename="", mode="wb", compresslevel=6, fileobj=file, mtime=0))
        if path.endswith(".bz2"):
            import bz2

            return cast(BinaryIO, bz2.BZ2File(file, "wb"))
        if path.endswith(".xz"):
            import lzma

            # The default preset would take many times longer than the rest of a run.
            return cast(BinaryIO, lzma.LZMAFile(file, "wb", preset=1))
    except ImportError:
        raise OSError("this Python was built without support for that compression") from None
    return nullcontext(file)
