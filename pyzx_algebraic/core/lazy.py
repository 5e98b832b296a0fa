"""Heavy libraries, imported on first use so that `import pyzx_algebraic` stays quick."""

import importlib
from typing import Any


class _LazyModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("__"):  # introspection must not trigger the import
            raise AttributeError(attribute)
        value = getattr(importlib.import_module(self._name), attribute)
        setattr(self, attribute, value)
        return value


def lazy(name: str) -> Any:
    return _LazyModule(name)


sympy = lazy("sympy")
mpmath = lazy("mpmath")
scipy = lazy("scipy")
