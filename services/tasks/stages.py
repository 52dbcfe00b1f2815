"""A slow fit or automatic choice, computed by a worker and packed for any process to use.

The pickles can name only frozen results of `analytics`, so unpacking one runs no other code.
"""

import io
import pickle
from dataclasses import is_dataclass, replace
from pkgutil import resolve_name
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.forecasting.forecaster import ensemble_of
from analytics.preparation.prepare import Prepared
from analytics.settings import Settings
from services.library import Library


def fit(library: Library, settings: Settings) -> bytes:
    return packed(library.analysis(settings).fit)


def ensemble(library: Library, settings: Settings) -> bytes:
    return packed(ensemble_of(library.analysis(settings)))


def packed(result: object) -> bytes:
    """An analysis in it is kept as its settings, and a prepared series must be that analysis's."""
    content = io.BytesIO()
    _Packer(content).dump(result)
    return content.getvalue()


def unpacked(content: bytes, analysis: Analysis) -> Any:
    """The result, on the reading of this analysis."""
    return _Unpacker(content, analysis).load()


def _is_result(kind: object) -> bool:
    if not isinstance(kind, type) or not kind.__module__.startswith("analytics."):
        return False
    return is_dataclass(kind) or issubclass(kind, tuple)


class _Packer(pickle.Pickler):
    def __init__(self, content: io.BytesIO) -> None:
        super().__init__(content)
        self._arrays: dict[int, tuple[np.ndarray, tuple[str, bytes]]] = {}

    def persistent_id(self, value: Any) -> tuple[str, Any] | None:
        if isinstance(value, Analysis):
            return "analysis", value.settings.to_params()
        if isinstance(value, Prepared):
            return "prepared", None
        if isinstance(value, np.generic):
            return "number", value.item()
        if isinstance(value, np.ndarray):
            if id(value) not in self._arrays:
                saved = io.BytesIO()
                np.save(saved, value, allow_pickle=False)
                self._arrays[id(value)] = value, ("array", saved.getvalue())
            return self._arrays[id(value)][1]
        if isinstance(value, type) and not _is_result(value):
            raise pickle.PicklingError(f"{value.__name__} is not a result.")
        return None


class _Unpacker(pickle.Unpickler):
    def __init__(self, content: bytes, analysis: Analysis) -> None:
        super().__init__(io.BytesIO(content))
        self._analysis = analysis

    def find_class(self, module: str, name: str) -> Any:
        if module.startswith("analytics.") and _is_result(kind := resolve_name(f"{module}:{name}")):
            return kind
        raise pickle.UnpicklingError(f"{module}.{name} is not a result.")

    def persistent_load(self, saved: tuple[str, Any]) -> Any:
        kind, value = saved
        if kind == "analysis":
            self._analysis = replace(self._analysis, settings=Settings.from_params(value))
            return self._analysis
        if kind == "prepared":
            return self._analysis.prepared
        return np.load(io.BytesIO(value), allow_pickle=False) if kind == "array" else value
