"""The bytes on the pipe. Kind, Frame, Encoder and Decoder in the Java module are the other end."""

import struct
from array import array
from collections.abc import Iterable, Mapping
from decimal import Decimal

VERSION = 1

KEEP, FREE, CANCEL, READ, SOLVE, REDUCE, LIFT, PROGRESS, RESULT, REFUSAL, FAULT = range(11)

MARK = 0xB3110F5A
HEADER = struct.Struct("=Iiqi")

_LENGTH = struct.Struct("=i")
_NUMBER = struct.Struct("=q")
MOST_BYTES = 2**31 - 9


def number(value: int) -> bytes:
    return _NUMBER.pack(value)


def text(value: str) -> bytes:
    data = value.encode()
    return _LENGTH.pack(len(data)) + data


def packed(values: "array[int]") -> bytes:
    return _LENGTH.pack(len(values)) + values.tobytes()


def ints(values: Iterable[int]) -> bytes:
    # An array fills faster from a list than from an iterator.
    return packed(array("i", list(values)))


def options(values: Mapping[str, object]) -> bytes:
    return text("".join([f"{name}\0{v}\0" for name, v in values.items() if v is not None]))


class Decoder:
    """Reads the parts of a body, in order."""

    def __init__(self, body: bytes) -> None:
        self._body = body
        self._at = 0

    def number(self) -> int:
        self._at += _NUMBER.size
        return int(_NUMBER.unpack_from(self._body, self._at - _NUMBER.size)[0])

    def raw(self, width: int = 1) -> bytes:
        start = self._at + _LENGTH.size
        self._at = start + width * _LENGTH.unpack_from(self._body, self._at)[0]
        return self._body[start : self._at]

    def text(self) -> str:
        return self.raw().decode()

    def decimal(self) -> Decimal:
        return Decimal(self.text())

    def ints(self) -> "array[int]":
        return array("i", self.raw(4))

    def longs(self) -> "array[int]":
        return array("q", self.raw(8))
