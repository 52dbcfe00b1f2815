"""An R script that reproduces an analysis, with no package beyond those that come with R."""

import math
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats
from analytics.core.findings import Action, Finding
from analytics.export.recipe import Script, numeral, recipe_for, templates, unit_of, wrapped
from analytics.export.seasonal_form import Inexpressible, SeasonalForm, seasonal_form

# R's `arima` stops with "maximum supported lag is 350", so longer models get no script.
_LONGEST_LAG = 349
_NO_CSS_WITH_GAPS = Finding(
    "R cannot reproduce this fit: its conditional least squares cannot step over gaps.",
    "caution",
    Action("Use exact likelihood", {"method": None}),
)


def r_script(analysis: Analysis, file: str) -> Script:
    """The script for an analysis of the file of this name, or the reason that there is none."""
    recipe = recipe_for(analysis, file)
    model: dict[str, Any] = {}
    if fit := recipe.fit:
        try:
            form = _form(fit)
        except Inexpressible as reason:
            text = f"R cannot express {fit.model}: its arima {reason}."
            return Script(None, (Finding(text, "caution"),))
        if fit.method == "css" and np.isnan([fit.values, *fit.regressors.values()]).any():
            return Script(None, (_NO_CSS_WITH_GAPS,))
        model = _model(fit, form, list(recipe.regressors or ()))
    environment = templates(text=_text, numbers=_numbers, order=_order)
    environment.filters["powers"] = lambda formula: formula.replace("**", "^")
    template = environment.get_template("analysis.R.jinja")
    return recipe.script(template.render(vars(recipe) | model, recipe=recipe))


def _form(fit: Fit) -> SeasonalForm:
    form = seasonal_form(fit.model)
    if (longest := max(fit.model.degree("ar"), fit.model.degree("ma"))) > _LONGEST_LAG:
        raise Inexpressible(f"takes lags up to {_LONGEST_LAG}, and this model reaches {longest}")
    return form


def _model(fit: Fit, form: SeasonalForm, regressors: list[str]) -> dict[str, Any]:
    """The template's variables for a fit. R has no subset models, so skipped lags are held at 0."""
    steps = [factor.get(step + 1) for factor in form.factors for step in range(_order(factor))]
    terms = [
        (name, fit.coefficients[name], name not in fit.fixed) if name else ("skipped", 0, False)
        for name in (*steps, *regressors)
    ]
    units = [*["1"] * len(steps), *(unit_of(fit, name) for name in regressors)]
    rotated = len(regressors) > 1 and not fit.fixed.keys() & set(regressors)
    return {"form": form, "terms": terms, "units": units, "rotated": rotated, "step": _step(fit)}


def _step(fit: Fit) -> str:
    """The step of R's derivatives: its own, or far short of the way to a unit root."""
    factors = (one for one in fit.model.factors if one.kind == "ar")
    terms = [one.polynomial(fit.coefficients)[:: math.gcd(*one.lags)] for one in factors]
    room = min((abs(np.polyval(one[::-1], side)) for one in terms for side in (1, -1)), default=1)
    return f"{np.clip(room / 100, 1e-6, 1e-3):.0e}"


def _order(factor: dict[int, str]) -> int:
    return max(factor, default=0)


def _text(text: str) -> str:
    """Quote a string for R in ASCII alone, which every platform's R reads alike."""
    return '"' + "".join(map(_character, text.replace("\0", ""))) + '"'


def _character(character: str) -> str:
    if character in '\\"':
        return "\\" + character
    return character if " " <= character <= "~" else f"\\U{{{ord(character):x}}}"


def _numbers(values: Floats) -> str:
    return wrapped(("NA" if math.isnan(value) else numeral(value) for value in values), 2)
