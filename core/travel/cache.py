"""The latest matrices of costs, so that a run that changes only its model need not search again."""

from __future__ import annotations

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Mapping

import numpy as np

_MOST_BYTES = 2**28
_MOST_MATRICES = 8


def content_key(arrays: Mapping[str, np.ndarray]) -> bytes:
    digest = hashlib.sha256()
    for name, values in sorted(arrays.items()):
        digest.update(repr((name, values.shape, values.dtype.str)).encode())
        digest.update(np.ascontiguousarray(values).tobytes())
    return digest.digest()


class MatrixCache:
    """Safe in any thread. It keeps and gives out copies, so nobody can change what it holds."""

    def __init__(self, most_bytes: int = _MOST_BYTES) -> None:
        self._most_bytes = most_bytes
        self._matrices: OrderedDict[bytes, np.ndarray] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: bytes) -> np.ndarray | None:
        with self._lock:
            if key not in self._matrices:
                return None
            self._matrices.move_to_end(key)
            return self._matrices[key].copy()

    def put(self, key: bytes, matrix: np.ndarray) -> None:
        if matrix.nbytes > self._most_bytes:
            return
        with self._lock:
            self._matrices[key] = matrix.copy()
            while len(self._matrices) > _MOST_MATRICES or self._bytes() > self._most_bytes:
                self._matrices.popitem(last=False)

    def clear(self) -> None:
        with self._lock:
            self._matrices.clear()

    def _bytes(self) -> int:
        return sum(each.nbytes for each in self._matrices.values())


RECENT = MatrixCache()
