"""Long lists of points and of row numbers, as short texts for a job's settings."""

import base64
import struct
import zlib
from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from hydrospindle.model.bearing import Point

_POINT = struct.Struct("<?6d")


def key_of(point: Point) -> bytes:
    """All that tells a point from another."""
    given = point.position or point.load or (0.0, 0.0)
    return _POINT.pack(point.position is not None, point.speed, point.closure, *given, *point.tilt)


def point_of(key: bytes) -> Point:
    """The point with this key."""
    held, speed, closure, x, y, tilt_x, tilt_y = _POINT.unpack(key)
    load, position = (None, (x, y)) if held else ((x, y), None)
    return Point(speed, closure, load, position, (tilt_x, tilt_y))


def pack_keys(keys: Iterable[bytes]) -> str:
    """The keys of some points."""
    return _packed(b"".join(keys))


def unpack_keys(text: str) -> list[bytes]:
    """Undo `pack_keys`."""
    data = _unpacked(text)
    return [data[start : start + _POINT.size] for start in range(0, len(data), _POINT.size)]


def pack_rows(rows: Sequence[int]) -> str:
    """Row numbers, which mostly rise by one."""
    return _packed(array("q", (b - a for a, b in pairwise([0, *rows]))).tobytes())


def unpack_rows(text: str) -> list[int]:
    """Undo `pack_rows`."""
    return list(accumulate(array("q", _unpacked(text))))


def _packed(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 1)).decode()


def _unpacked(text: str) -> bytes:
    return zlib.decompress(base64.b64decode(text))
