"""Identify, fit and check seasonal ARIMA models.

    analysis = lagscope.analyse(series, transform="log", model="(0,1,1)(0,1,1)[12]")
    analysis.fit()
    lagscope.show(series)

docs/python.md describes every public name. The numerical libraries are loaded at the first use.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from lagscope._errors import Caution, InputError

__all__ = ["Advice", "Analysis", "Caution", "Fit", "InputError", "Page", "analyse", "show"]

_HOMES = {
    "Advice": "_advice",
    "Analysis": "_analysis",
    "Fit": "_fit",
    "Page": "_page",
    "analyse": "_analysis",
    "show": "_page",
}

if TYPE_CHECKING:
    from lagscope._advice import Advice
    from lagscope._analysis import Analysis, analyse
    from lagscope._fit import Fit
    from lagscope._page import Page, show

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name not in (*_HOMES, "__version__"):
            hint = ". Did you mean 'analyse'?" if name == "analyze" else ""
            raise AttributeError(f"module 'lagscope' has no attribute {name!r}{hint}")
        if name == "__version__":
            from services.version import VERSION

            return VERSION
        return getattr(_import_module(f"lagscope.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
