"""An R script that reproduces an analysis, with no package beyond those that come with R."""

import math
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.arrays import Floats
from analytics.export.recipe import Script, numeral, recipe_for, templates, wrapped
from analytics.export.seasonal_form import Inexpressible, SeasonalForm, seasonal_form
from analytics.findings import Action, Finding

_LONGEST_LAG = 349
_NO_CSS_WITH_GAPS = Finding(
    "R cannot reproduce this fit: its conditional least squares cannot step over gaps.",
    "caution",
    Action("Use exact likelihood", {"method": None}),
)

_TEMPLATE = """
# An analysis from Lagscope, reproduced with R.

# The series as Lagscope read it: {{ recipe.span }}.
name <- {{ text(prepared.original.name) }}
n <- {{ prepared.original | length }}
horizon <- {{ recipe.future_labels | length }}
{% if recipe.data | length > 1 %}
# Each x is a regressor's column, lagged as in the model, and runs on over the forecast.
{% endif %}
{% if recipe.data_file %}
data <- read.csv({{ text(recipe.data_file) }}, check.names = FALSE, blank.lines.skip = FALSE)
{% for variable in recipe.data %}
{{ variable }} <- data[{{ "1:n" if loop.first }}, {{ loop.index + 1 }}]
{% endfor %}
{% else %}
{% for variable, values in recipe.data.items() %}
{{ variable }} <- c(
{{ numbers(values) }}
)
{% endfor %}
{% endif %}

# Preparation.
t <- seq_len(n + horizon)
past <- t <= n
{% if prepared.transform.power %}
power <- {{ numeral(prepared.transform.power) }}  # The Box-Cox lambda.
{% endif %}
y <- {{ forward(prepared.transform) | powers }}
{% if prepared.trend is not none %}
basis <- outer(2 * t / n - 1, 0:{{ prepared.trend.degree() }}, "^")
trend <- drop(basis %*% coef(lm(y ~ 0 + basis[past, ])))
y <- y - trend[past]
{% endif %}
writeLines(name)

{% if sample %}
# The correlograms.
w <- y
{% for lag in recipe.differences %}
w <- diff(w, lag = {{ lag }})
{% endfor %}
lags <- {{ sample.lags }}
correlations <- data.frame(
  lag = 1:lags,
  acf = acf(w, lags, plot = FALSE)$acf[-1],
  pacf = c(pacf(w, lags, plot = FALSE)$acf)
)
{% if sample.iacf_method == "ar" %}
# The inverse ACF is the ACF of a long autoregression's polynomial, taken as a moving average.
long_ar <- ar.yw(w, aic = FALSE, order.max = {{ sample.iacf_order }})$ar
correlations$iacf <- ARMAacf(ma = -long_ar, lag.max = lags)[1 + 1:lags]
{% endif %}
print(round(correlations, 3), row.names = FALSE)
{% endif %}

{% if fit %}
# The model: {{ fit.model }}.
{% if recipe.regressors %}
{% if fit.constant and fit.model.differences %}
# The first regressor is 1 once differenced, so its coefficient is the differences' mean.
{% endif %}
regressors <- cbind(
{% for formula in recipe.regressors.values() %}
  {{ formula | powers }}{{ "," if not loop.last }}
{% endfor %}
)
{% endif %}
{% if terms %}
# The search starts from Lagscope's estimates: from its own start, arima can stop short.
# A coefficient that is not free stays where it starts.
terms <- rbind(
{% for name, value, free in terms %}
  data.frame(name = {{ text(name) }}, start = {{ numeral(value) }}, free = {{ free | upper }}){{ "," if not loop.last }}
{% endfor %}
)
{% endif %}
fit <- arima(
  y,
  order = c({{ order(form.ar) }}, {{ form.diff }}, {{ order(form.ma) }}),
{% if form.period %}
  seasonal = list(order = c({{ order(form.seasonal_ar) }}, {{ form.seasonal_diff }}, {{ order(form.seasonal_ma) }}), period = {{ form.period }}),
{% endif %}
{% if recipe.regressors %}
  xreg = regressors[past, , drop = FALSE],
{% endif %}
  include.mean = FALSE,
  method = "{{ fit.method | upper }}",
{% if terms %}
{% if rotated %}
  init = c(head(terms$start, -ncol(regressors)), rep(NA, ncol(regressors))),
{% else %}
  init = terms$start,
{% endif %}
  fixed = ifelse(terms$free, NA_real_, terms$start),
  transform.pars = FALSE,
  optim.control = list(reltol = 1e-12, maxit = 1000, ndeps = rep(1e-4, sum(terms$free))),
{% endif %}
  kappa = 1e9
)
{% if terms %}
estimates <- data.frame(name = terms$name, estimate = unname(coef(fit)), se = NA)
{% if fit.fixed | length < fit.coefficients | length %}
estimates$se[terms$free] <- sqrt(diag(fit$var.coef))
{% endif %}
print(estimates, row.names = FALSE)
{% endif %}
cat(sprintf("variance %.6g, log-likelihood %.3f\\n", fit$sigma2, fit$loglik))
{% if recipe.whiteness %}
ljung_box <- Box.test(
  tail(residuals(fit), {{ fit.n }}), {{ recipe.whiteness.lags }}, "Ljung-Box", fitdf = {{ fit.estimated_arma }}
)
print(ljung_box)
{% endif %}

# The forecast, in the original units.
restore <- function(z) {{ inverse(prepared.transform, "pmax") | powers }}
ahead <- predict(fit, horizon{{ ", newxreg = regressors[!past, , drop = FALSE]" if recipe.regressors }})
centre <- c(ahead$pred){{ " + trend[!past]" if prepared.trend is not none }}
se <- c(ahead$se)
reach <- qnorm(0.5 + {{ numeral(forecast.level) }} / 200) * se
{% if forecast.point == "median" %}
line <- restore(centre)
{% elif mean_formula(prepared.transform) %}
line <- {{ mean_formula(prepared.transform) | powers }}
{% else %}
quantiles <- qnorm(ppoints(1e5))
line <- mapply(function(middle, spread) mean(restore(middle + spread * quantiles)), centre, se)
{% endif %}
times <- c(
{{ wrapped(recipe.future_labels | map("tojson"), 2) }}
)
forecast <- data.frame(
  time = times,
  {{ forecast.point }} = line,
  lower = pmin(restore(centre - reach), restore(centre + reach)),
  upper = pmax(restore(centre - reach), restore(centre + reach)),
  se = se
)
print(forecast, row.names = FALSE)
{% endif %}
"""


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
    template = environment.from_string(_TEMPLATE)
    return recipe.script(template.render(vars(recipe) | model, recipe=recipe))


def _form(fit: Fit) -> SeasonalForm:
    form = seasonal_form(fit.model)
    if (longest := max(fit.model.degree("ar"), fit.model.degree("ma"))) > _LONGEST_LAG:
        raise Inexpressible(f"takes lags up to {_LONGEST_LAG}, and this model reaches {longest}")
    return form


def _model(fit: Fit, form: SeasonalForm, regressors: list[str]) -> dict[str, Any]:
    """R has no subset models, so a skipped lag is a coefficient held at zero."""
    steps = [factor.get(step + 1) for factor in form.factors for step in range(_order(factor))]
    terms = [
        (name, fit.coefficients[name], name not in fit.fixed) if name else ("skipped", 0, False)
        for name in (*steps, *regressors)
    ]
    rotated = len(regressors) > 1 and not fit.fixed.keys() & set(regressors)
    return {"form": form, "terms": terms, "rotated": rotated}


def _order(factor: dict[int, str]) -> int:
    return max(factor, default=0)


def _text(text: str) -> str:
    """A string in ASCII alone, which every platform's R reads alike."""
    return '"' + "".join(map(_character, text.replace("\0", ""))) + '"'


def _character(character: str) -> str:
    if character in '\\"':
        return "\\" + character
    return character if " " <= character <= "~" else f"\\U{{{ord(character):x}}}"


def _numbers(values: Floats) -> str:
    return wrapped(("NA" if math.isnan(value) else numeral(value) for value in values), 2)
