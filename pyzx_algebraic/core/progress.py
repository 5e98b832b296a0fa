"""A progress bar that appears only when work turns out to be slow."""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from .lazy import lazy

T = TypeVar("T")
DELAY = 2.0  # seconds

_tqdm = lazy("tqdm.auto")


def progress(items: Iterable[T], description: str, total: int | None = None) -> Iterator[T]:
    """Yields `items`; after `DELAY`, shows a bar if there is a terminal or a notebook to show it on."""
    remaining = iter(items)
    deadline = time.monotonic() + DELAY
    for done, item in enumerate(remaining, 1):
        yield item
        if time.monotonic() > deadline:
            yield from _tqdm.tqdm(
                remaining, desc=description, initial=done, total=total, disable=None, leave=False
            )
            return
