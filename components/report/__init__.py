"""An analysis as one HTML file that needs nothing else."""

import hashlib
import platform
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any, TypeVar

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from analytics.account.reasons import reasons_for
from analytics.advice.interpretation import interpret
from analytics.analysis import Analysis
from analytics.arima.equation import difference_operator
from analytics.core.blocks import as_phrase
from analytics.core.errors import InputError
from analytics.effects import effects_of
from analytics.effects.counterfactual import counterfactual, drawable
from analytics.effects.responses import is_checkable, left_in_residuals, responses, unfolds
from analytics.effects.wording import MOST_HEADLINES
from analytics.export.command import command
from analytics.fit_result import FitResult
from analytics.forecasting import forecast_of
from analytics.heading import series_name
from components.figures.base import CONFIG, Figure
from components.figures.correlograms import correlogram_figure, sample_rows
from components.figures.effects import counterfactual_figure, impulse_figure, step_figure
from components.figures.fitted import fitted_figure
from components.figures.forecast import fan_figure
from components.figures.inputs import residual_cross_figure
from components.figures.lag_axis import LagAxis
from components.figures.names import with_names
from components.figures.residuals import (
    histogram_figure,
    ljung_box_figure,
    quantile_figure,
    residual_figure,
    squares_figure,
)
from components.figures.roots import roots_figure
from components.figures.series import series_figure
from components.report import answer
from services.version import VERSION

T = TypeVar("T")

WIDTH = 680
"""In pixels: what A4 and Letter both hold within their margins."""
_PACKAGES = ("numpy", "scipy", "pandas", "statsmodels", "plotly")


def report(analysis: Analysis, file: str, content: bytes) -> str:
    """Write the report on a file's analysis. Without a model, it is of the automatic choice."""
    figures: list[Figure] = []

    def plot(figure: Figure, title: str, height: int, width: int = WIDTH) -> Markup:
        if "digits" in figure["layout"]["meta"]:  # It is a plot in time.
            figure = with_names(figure, decided)
        figures.append({**figure, "layout": {**figure["layout"], "width": width, "height": height}})
        place = Markup('<div class="plot" role="img" aria-label="{}" style="height: {}px"></div>')
        return place.format(title, height)

    forecast = forecast_of(analysis)
    decided = analysis.changed(forecast.chosen)
    modelled = decided.changed(forecast.members[0].changes) if forecast.automatic else analysis
    reasons = reasons_for(decided, automatic=forecast.automatic)
    result = FitResult(modelled)
    environment = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["maths"] = _maths
    environment.globals |= _helpers()
    return environment.get_template("report.html.jinja").render(
        file=file,
        size=len(content),
        checksum=hashlib.sha256(content).hexdigest(),
        made=datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        analysis=analysis,
        words=analysis.settings.description,
        series=series_name(analysis.settings, forecast.history),
        answer=answer,
        decided=decided,
        reasons=reasons,
        sample=_if_possible(lambda: analysis.correlograms),
        interpret=interpret,
        modelled=modelled,
        fit=_if_possible(lambda: modelled.fit),
        checks=_if_possible(lambda: modelled.diagnostics),
        result=result,
        effects=_if_possible(lambda: _effects(result)),
        forecast=forecast,
        shell=command("report", file, analysis.settings),
        versions=[
            f"Python {platform.python_version()}",
            f"lagscope {VERSION}",
            *(f"{n} {version(n)}" for n in _PACKAGES),
        ],
        plot=plot,
        plots=lambda: Markup(to_json_plotly([figures, CONFIG]).replace("<", "\\u003c")),
        plotly=Markup(get_plotlyjs()),
    )


def _effects(result: FitResult) -> dict[str, Any]:
    """Give the blocks on the effects, and the first few inputs' plots, each with its sentence."""
    analysis, plots = result.analysis, []
    for one in drawable(analysis)[:MOST_HEADLINES]:
        found = counterfactual(analysis, one)
        plots.append(([counterfactual_figure(analysis.prepared.original, found)], found.text))
        if one.transfer and unfolds(one):
            response = responses(analysis.fit, one.transfer)
            text = f"The responses to {one.label}, with 95% bands."
            plots.append(([impulse_figure(response), step_figure(response)], text))
        if is_checkable(one):
            with suppress(InputError):
                cross, verdict = left_in_residuals(analysis, one)
                plots.append(([residual_cross_figure(cross, one.column or "")], verdict.text))
    return {"said": list(result.effects("report")) if effects_of(analysis) else [], "plots": plots}


def _helpers() -> dict[str, Any]:
    drawing = (correlogram_figure, sample_rows, LagAxis, fan_figure, roots_figure, series_figure)
    checking = (
        histogram_figure,
        ljung_box_figure,
        quantile_figure,
        residual_figure,
        squares_figure,
    )
    others = (as_phrase, difference_operator, fitted_figure)
    helpers = {helper.__name__: helper for helper in (*drawing, *checking, *others)}
    return helpers | {"kind_of": lambda block: type(block).__name__}


def _if_possible(compute: Callable[[], T]) -> T | str:
    """Give a result, or the reason that there is none."""
    try:
        return compute()
    except InputError as error:
        return str(error)


def _maths(text: str) -> Markup:
    html = re.sub(r"\b([Beyxz])(?=[_^ )]|$)", r"<var>\1</var>", str(escape(text.replace("-", "−"))))
    html = re.sub(r"\^(\d+)", r"<sup>\1</sup>", html)
    return Markup(re.sub(r"_\{([^}]*)\}|_([tj])", r"<sub>\1\2</sub>", html))
