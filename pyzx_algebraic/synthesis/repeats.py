"""Finding the repeats among numbers, in a time that stays near linear on millions of them."""

import numpy as np

_FEW = 1024


def distinct(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `np.unique` with the inverse, for reals. Quick where they take few values or come in sorted runs."""
    if len(values) > _FEW and len(sample := np.unique(values[:: len(values) // _FEW | 1])) < _FEW // 8:
        where = np.searchsorted(sample, values).clip(max=len(sample) - 1)
        missed = values[sample[where] != values]
        if not len(missed):
            return sample, where
        found = np.unique(np.concatenate([sample, missed]))
        return found, np.searchsorted(found, values)
    order = np.argsort(values, kind="stable" if values.dtype.kind == "i" else None)
    ordered, where = values[order], np.empty(len(values), dtype=np.int64)
    is_first = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    where[order] = np.cumsum(is_first) - 1
    return ordered[is_first], where


def value_ids(values: np.ndarray) -> np.ndarray:
    """For each complex number, a small integer that it shares with the equal ones."""
    real = distinct(values.real)[1]
    return distinct(real * len(values) + distinct(values.imag)[1])[1] if values.imag.any() else real
