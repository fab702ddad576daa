"""A part's output as its row holds it: JSON, and beside it the values that are arrays, as .npy bytes."""

import io

import numpy as np

from dss.documents import Json


def packed(output: Json) -> tuple[Json, bytes | None]:
    arrays = {key: value for key, value in output.items() if isinstance(value, np.ndarray)}
    if not arrays:
        return output, None
    np.savez(buffer := io.BytesIO(), allow_pickle=False, **arrays)
    return {key: value for key, value in output.items() if key not in arrays}, buffer.getvalue()


def unpacked(output: Json | None, arrays: bytes | memoryview | None) -> Json:
    return (output or {}) | (dict(np.load(io.BytesIO(arrays), allow_pickle=False)) if arrays else {})
