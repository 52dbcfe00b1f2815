"""A Python script that reproduces an analysis with statsmodels."""

import ast
import math
from typing import Any

from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.arima.model import KINDS
from analytics.core.arrays import Floats
from analytics.core.findings import Action, Finding
from analytics.export.call import literal
from analytics.export.recipe import Script, numeral, recipe_for, templates, unit_of, wrapped
from analytics.export.seasonal_form import Inexpressible, SeasonalForm, seasonal_form

# A model with more states than this gets a warning that SARIMAX is slow. A judgement: at period 52,
# ten years of data already take it several seconds.
_SLOW_STATES = 100
_NO_CSS = Finding(
    "statsmodels cannot reproduce this fit: SARIMAX has no conditional least squares.",
    "caution",
    Action("Use exact likelihood", {"method": None}),
)
_SLOW = Finding(
    "At lags this long SARIMAX may take minutes, and much memory on a long series.", "caution"
)

_IMPORTS = {
    "numpy": "cos exp log maximum nan pi sin sqrt",
    "scipy.signal": "lfilter",
    "scipy.stats": "norm",
    "statsmodels.stats.diagnostic": "acorr_ljungbox",
    "statsmodels.tsa.arima_process": "arma_acf",
    "statsmodels.tsa.statespace.sarimax": "SARIMAX",
    "statsmodels.tsa.stattools": "acf levinson_durbin",
}


def python_script(analysis: Analysis, file: str) -> Script:
    """The script for an analysis of the file of this name, or the reason that there is none."""
    recipe = recipe_for(analysis, file)
    model: dict[str, Any] = {}
    notes = []
    if fit := recipe.fit:
        try:
            form = _form(fit)
        except Inexpressible as reason:
            text = f"statsmodels cannot express {fit.model}: SARIMAX {reason}."
            return Script(None, (Finding(text, "caution"),))
        if fit.method == "css":
            return Script(None, (_NO_CSS,))
        if max(map(fit.model.degree, KINDS)) + sum(fit.model.differences) > _SLOW_STATES:
            notes.append(_SLOW)
        model = _model(fit, form, list(recipe.regressors or ()))
    template = templates(text=literal, numbers=_numbers, order=_order).get_template(
        "analysis.py.jinja"
    )
    body = template.render(vars(recipe) | model, recipe=recipe)
    return recipe.script(_opening(body) + body, *notes)


def _opening(body: str) -> str:
    """The title, and the imports that this body uses."""
    used = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}
    lines = ['"""An analysis from Lagscope, reproduced with statsmodels."""', ""]
    lines.append("import numpy as np")
    if "pd" in used:
        lines.append("import pandas as pd")
    for module, names in _IMPORTS.items():
        if wanted := [name for name in names.split() if name in used]:
            lines.append(f"from {module} import {', '.join(wanted)}")
    return "\n".join(lines) + "\n"


def _form(fit: Fit) -> SeasonalForm:
    form = seasonal_form(fit.model)
    if form.overlaps:
        raise Inexpressible(
            "refuses a lag that is in both a regular and a seasonal factor, "
            f"as lag {form.overlaps[0]} is"
        )
    return form


def _model(fit: Fit, form: SeasonalForm, regressors: list[str]) -> dict[str, Any]:
    arma = [name for factor in form.factors for name in factor.values()]
    names = [*regressors, *arma]
    autoregressive = (form.ar, form.seasonal_ar)
    gaps = any(math.isnan(column.sum()) for column in (fit.values, *fit.regressors.values()))
    variance = {"(variance)": fit.sigma2} if gaps else {}
    return {
        "form": form,
        "gaps": gaps,
        "start": {name: fit.coefficients[name] for name in names} | variance,
        "units": [
            *(unit_of(fit, name) for name in regressors),
            *["1"] * (len(arma) + gaps),
        ],
        "held": [at for at, name in enumerate(names) if name in fit.fixed],
        "incomplete": any(math.isnan(column.sum()) for column in fit.regressors.values()),
        "unconstrained": any(
            max(factor, default=0) > len(factor) or fit.fixed.keys() & set(factor.values())
            for factor in autoregressive
        ),
    }


def _order(factor: dict[int, str]) -> str:
    return str(len(factor) if max(factor, default=0) == len(factor) else list(factor))


def _numbers(values: Floats) -> str:
    return wrapped(map(numeral, values), 4)
