"""Any input file as a stream of text chunks. The content decides how it is unpacked, never the name."""

import codecs
import errno
import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from io import UnsupportedOperation
from itertools import chain
from typing import BinaryIO

from symbreak.errors import InputError
from symbreak.files.compression import decompress, format_of
from symbreak.files.paths import input_name

CHUNK_SIZE = 1 << 18

# Enough to see tar's mark, which is the furthest from the start.
_HEAD_SIZE = 265
# A download that was compressed again is common; more layers than this are a mistake.
_MOST_LAYERS = 3

_OTHER_ARCHIVES = (
    ("zip", 0, b"PK\x03\x04"),
    ("zstd", 0, b"\x28\xb5\x2f\xfd"),
    ("7z", 0, b"7z\xbc\xaf\x27\x1c"),
    ("compress (.Z)", 0, b"\x1f\x9d"),
    ("tar", 257, b"ustar\x00"),
    ("tar", 257, b"ustar  \x00"),
)


def read_chunks(path: str) -> Iterator[bytes]:
    """Stream a file, or standard input for '-', decompressed and without a byte-order mark.

    UTF-16 and UTF-32 become UTF-8; other bytes pass unchanged. Raises InputError with the file and the cause.
    """
    try:
        if path != "-":
            with open(path, "rb") as file:
                yield from _text_of(file)
        elif sys.stdin is None:
            raise OSError(errno.EBADF, os.strerror(errno.EBADF))
        else:
            # A non-blocking pipe that has run dry would pass for the end of the formula.
            with suppress(UnsupportedOperation):
                os.set_blocking(sys.stdin.fileno(), True)
            yield from _text_of(sys.stdin.buffer)
    except OSError as error:
        raise InputError(f"{input_name(path)}: cannot read: {error.strerror or error}") from None
    except ValueError as error:
        raise InputError(f"{input_name(path)}: {error}") from None


def join_chunks(chunks: Iterable[bytes], most: int, what: str) -> bytearray:
    """A text that is needed whole. Past `most` bytes, reading stops with an InputError that starts with `what`."""
    text = bytearray()
    for chunk in chunks:
        text += chunk
        if len(text) > most:
            raise InputError(f"{what} may have at most {most:,} bytes")
    return text


def _text_of(file: BinaryIO) -> Iterator[bytes]:
    head, rest = _split_head(_blocks(file))
    for _ in range(_MOST_LAYERS):
        if compression := format_of(head):
            head, rest = _split_head(decompress(chain([head], rest), compression, CHUNK_SIZE))
    for archive, offset, mark in _OTHER_ARCHIVES:
        if head.startswith(mark, offset):
            raise InputError(f"this is a {archive} archive; unpack it first (gzip, bzip2 and xz are read directly)")
    if not (encoding := json.detect_encoding(head)).startswith("utf-8"):
        return _to_utf8(chain([head], rest), encoding)
    return chain([head.removeprefix(codecs.BOM_UTF8)], rest)


def _blocks(file: BinaryIO) -> Iterator[bytes]:
    while block := file.read(CHUNK_SIZE):
        yield block
        # Reading on after a short block would make a user at a terminal type Ctrl-D twice.
        if len(block) < CHUNK_SIZE and file.isatty():
            return


def _split_head(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= _HEAD_SIZE:
            break
    return head, chunks


def _to_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError:
        raise InputError(f"the {encoding.upper()} text is damaged or cut short") from None
