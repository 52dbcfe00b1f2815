"""A Python script that reproduces an analysis with statsmodels."""

import ast
import math
from typing import Any

from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.arrays import Floats
from analytics.export.recipe import Script, numeral, recipe_for, templates, wrapped
from analytics.export.seasonal_form import Inexpressible, SeasonalForm, seasonal_form
from analytics.findings import Action, Finding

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
    "scipy.stats": "norm",
    "statsmodels.stats.diagnostic": "acorr_ljungbox",
    "statsmodels.tsa.arima_process": "arma_acf",
    "statsmodels.tsa.statespace.sarimax": "SARIMAX",
    "statsmodels.tsa.stattools": "acf levinson_durbin",
}
_TEMPLATE = """
# The series as Lagscope read it: {{ recipe.span }}.
name = {{ text(prepared.original.name) }}
n, horizon = {{ prepared.original | length }}, {{ recipe.future_labels | length }}
{% if recipe.data | length > 1 %}
# Each x is a regressor's column, lagged as in the model, and runs on over the forecast.
{% endif %}
{% if recipe.data_file %}
data = pd.read_csv({{ text(recipe.data_file) }})
{% for variable in recipe.data %}
{{ variable }} = data.iloc[{{ ":n" if loop.first else ":" }}, {{ loop.index }}].to_numpy(float)
{% endfor %}
{% else %}
{% for variable, values in recipe.data.items() %}
{{ variable }} = np.array([
{{ numbers(values) }}
], dtype=float)
{% endfor %}
{% endif %}

# Preparation.
t = np.arange(1.0, n + horizon + 1)
{% if prepared.transform.power %}
power = {{ numeral(prepared.transform.power) }}  # The Box-Cox lambda.
{% endif %}
y = {{ forward(prepared.transform) }}
{% if prepared.trend is not none %}
seen = ~np.isnan(y)
trend = np.polynomial.Polynomial.fit(t[:n][seen], y[seen], {{ prepared.trend.degree() }})(t)
y = y - trend[:n]
{% endif %}
print(name)

{% if sample %}
# The correlograms.
w = y
{% for lag in recipe.differences %}
w = w[{{ lag }}:] - w[:-{{ lag }}]
{% endfor %}
lags = {{ sample.lags }}
correlations = pd.DataFrame({"acf": acf(w, nlags=lags)}).rename_axis("lag")[1:]
correlations["pacf"] = levinson_durbin(acf(w, nlags=lags), lags, isacov=True)[2][1:]
{% if sample.iacf_method == "ar" %}
# The inverse ACF is the ACF of a long autoregression's polynomial, taken as a moving average.
long_ar = levinson_durbin(acf(w, nlags={{ sample.iacf_order }}), {{ sample.iacf_order }}, isacov=True)[1]
correlations["iacf"] = arma_acf([1], np.r_[1, -long_ar], lags + 1)[1:]
{% endif %}
print(correlations.round(3).to_string())
{% endif %}

{% if fit %}
# The model: {{ fit.model }}.
{% if recipe.regressors %}
{% if fit.constant and fit.model.differences %}
# The first regressor is 1 once differenced, so its coefficient is the differences' mean.
{% endif %}
regressors = pd.DataFrame({
{% for name, formula in recipe.regressors.items() %}
    {{ text(name) }}: {{ formula }},
{% endfor %}
})
{% if incomplete %}
y = np.where(regressors[:n].isna().any(axis=1), nan, y)  # A missing regressor makes a gap.
{% endif %}
{% endif %}
{% if start %}
# The search starts from Lagscope's estimates: from its own start, SARIMAX often stops short.
start = pd.Series({
{% for name, value in start.items() %}
    {{ text(name) }}: {{ numeral(value) }},
{% endfor %}
}, dtype=float)
{% endif %}
{% if recipe.regressors %}
# Its numerical derivatives need coefficients of ordinary size, so it counts in these units.
units = np.array([{{ units | join(", ") }}])
exog = regressors{{ ".fillna(0)" if incomplete }}.to_numpy() * units[:{{ recipe.regressors | length }}]
{% endif %}
{% set per_unit = " / units" if recipe.regressors else "" %}
{% set in_units = " * units" if recipe.regressors else "" %}
model = SARIMAX(
    y,
{% if recipe.regressors %}
    exog=exog[:n],
{% endif %}
    order=({{ order(form.ar) }}, {{ form.diff }}, {{ order(form.ma) }}),
{% if form.period %}
    seasonal_order=({{ order(form.seasonal_ar) }}, {{ form.seasonal_diff }}, {{ order(form.seasonal_ma) }}, {{ form.period }}),
{% endif %}
    enforce_invertibility=False,
    use_exact_diffuse=True,
    concentrate_scale=True,
)
{% if unconstrained %}
# That constraint cannot handle skipped or fixed lags. Lifting it now keeps the exact likelihood.
model.enforce_stationarity = False
{% endif %}
{% if not start %}
fit = model.filter([], cov_type="none")
{% elif fit.fixed | length == start | length %}
fit = model.filter(start.to_numpy(){{ per_unit }}, cov_type="none")  # All are held fixed.
estimates = pd.DataFrame({"estimate": start, "se": nan})
{% else %}
{% if unconstrained %}
# The default optimiser's first step would leave the stationary region.
{% endif %}
options = dict({{ 'method="nm", maxiter=5000, ' if unconstrained }}cov_type="approx", disp=False)
{% if fit.fixed %}
held = {model.param_names[at]: start.iloc[at] for at in {{ held }}}
fit = model.fit_constrained(
    held, start.to_numpy(){{ per_unit }}, includes_fixed=True, **options
)
{% else %}
fit = model.fit(start.to_numpy(){{ per_unit }}, **options)
{% endif %}
estimates = pd.DataFrame({"estimate": fit.params{{ in_units }}, "se": fit.bse{{ in_units }}}, start.index)
{% endif %}
{% if start %}
print(estimates.to_string())
{% endif %}
{% set lost = fit.model.differences | sum %}
{% if lost %}
# The likelihood of the differenced series leaves out a constant for each start-up value.
{% endif %}
sigma2, loglik = fit.scale, fit.llf{{ " + %d * log(2 * pi) / 2" % lost if lost }}
print(f"variance {sigma2:.6g}, log-likelihood {loglik:.3f}")
{% if recipe.whiteness %}
residuals = fit.standardized_forecasts_error[0, {{ lost }}:]
ljung_box = acorr_ljungbox(residuals, [{{ recipe.whiteness.lags }}], model_df={{ fit.estimated_arma }})
print(ljung_box)
{% endif %}


# The forecast, in the original units.
def restore(z):
    return {{ inverse(prepared.transform, "maximum") }}


ahead = fit.get_forecast(horizon{{ ", exog=exog[n:]" if recipe.regressors }})
centre, se = ahead.predicted_mean{{ " + trend[n:]" if prepared.trend is not none }}, ahead.se_mean
reach = norm.ppf(0.5 + {{ numeral(forecast.level) }} / 200) * se
lower, upper = np.sort([restore(centre - reach), restore(centre + reach)], axis=0)
{% if forecast.point == "median" %}
line = restore(centre)
{% elif mean_formula(prepared.transform) %}
line = {{ mean_formula(prepared.transform) }}
{% else %}
quantiles = norm.ppf((np.arange(100_000) + 0.5) / 100_000)
line = [restore(middle + spread * quantiles).mean() for middle, spread in zip(centre, se)]
{% endif %}
times = [
{{ wrapped(recipe.future_labels | map("tojson"), 4) }}
]
forecast = pd.DataFrame({"{{ forecast.point }}": line, "lower": lower, "upper": upper, "se": se}, times)
print(forecast.to_string())
{% endif %}
"""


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
        if max(map(fit.model.degree, ("ar", "ma"))) + sum(fit.model.differences) > _SLOW_STATES:
            notes.append(_SLOW)
        model = _model(fit, form, list(recipe.regressors or ()))
    template = templates(text=_text, numbers=_numbers, order=_order).from_string(_TEMPLATE)
    body = template.render(vars(recipe) | model, recipe=recipe)
    return recipe.script(_opening(body) + body, *notes)


def _opening(body: str) -> str:
    """The title, and the imports that this body uses."""
    used = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}
    lines = ['"""An analysis from Lagscope, reproduced with statsmodels."""', ""]
    lines += ["import numpy as np", *["import pandas as pd"] * ("pd" in used)]
    for module, names in _IMPORTS.items():
        if wanted := [name for name in names.split() if name in used]:
            lines.append(f"from {module} import {', '.join(wanted)}")
    return "\n".join(lines) + "\n"


def _form(fit: Fit) -> SeasonalForm:
    form = seasonal_form(fit.model)
    if form.overlaps:
        raise Inexpressible(
            f"refuses a lag that is in both a regular and a seasonal factor, as {form.overlaps[0]} is"
        )
    return form


def _model(fit: Fit, form: SeasonalForm, regressors: list[str]) -> dict[str, Any]:
    arma = [name for factor in form.factors for name in factor.values()]
    names = [*regressors, *arma]
    autoregressive = (form.ar, form.seasonal_ar)
    return {
        "form": form,
        "start": {name: fit.coefficients[name] for name in names},
        "units": [*(_unit(fit.std_errors[name]) for name in regressors), *["1"] * len(arma)],
        "held": [at for at, name in enumerate(names) if name in fit.fixed],
        "incomplete": any(math.isnan(column.sum()) for column in fit.regressors.values()),
        "unconstrained": any(
            max(factor, default=0) > len(factor) or fit.fixed.keys() & set(factor.values())
            for factor in autoregressive
        ),
    }


def _unit(error: float) -> str:
    """The power of ten in which this standard error is about 0.1, like an ARMA coefficient's."""
    return numeral(10.0 ** round(math.log10(error) + 1)) if error > 0 else "1"


def _order(factor: dict[int, str]) -> str:
    return str(len(factor) if max(factor, default=0) == len(factor) else list(factor))


def _text(text: str) -> str:
    literal = repr(text)
    return literal if '"' in text or "'" in text else f'"{literal[1:-1]}"'


def _numbers(values: Floats) -> str:
    return wrapped(map(numeral, values), 4)
