"""Arrays as compact bytes that hold numbers only, so nothing in them can ever run."""

from __future__ import annotations

import zlib

import numpy as np

INTEGERS, REALS = np.dtype("<i4"), np.dtype("<f8")


def packed(values: np.ndarray, kind: np.dtype) -> bytes:
    """All first bytes, then all second bytes and so on, which compresses far better; then zlib."""
    planes = np.ascontiguousarray(values, kind).reshape(-1, 1).view(np.uint8).T
    return zlib.compress(planes.tobytes(), 1)


def unpacked(data: bytes, kind: np.dtype) -> np.ndarray:
    planes = np.frombuffer(zlib.decompress(data), np.uint8).reshape(kind.itemsize, -1)
    return np.ascontiguousarray(planes.T).view(kind).ravel()
