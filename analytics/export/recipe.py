"""What a script must do to reproduce an analysis, whatever its language.

Formulas here are written so that they are both Python and R. The user's text never enters one.
"""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from analytics.analysis import Analysis
from analytics.arima.fitting import MEAN, Fit
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.series import Span
from analytics.core.significance import TestResult
from analytics.correlation.correlograms import Correlograms
from analytics.export.names import export_name
from analytics.export.tables import listed_regressors, regressor_columns
from analytics.forecasting import Forecast, forecast_of
from analytics.preparation.prepare import Prepared
from analytics.preparation.spans import name_span
from analytics.preparation.transforms import Transform
from analytics.regressors.events import FILTERED, PERSISTENCE, parse_events
from analytics.regressors.fourier import Fourier

MAX_EMBEDDED = 5000
"""Up to this many numbers are written into a script. More are read from the series table."""


@dataclass(frozen=True)
class Script:
    """An exported script, with notes on what it needs or leaves out.

    `text` is None where the language cannot express the analysis, and `notes` then say why. With
    `reads_series`, the script needs the series table beside it.
    """

    text: str | None
    notes: tuple[Finding, ...] = ()
    reads_series: bool = False


@dataclass(frozen=True, eq=False)
class Recipe:
    """The data, formulas and results that a script's template is filled from.

    `data` holds the arrays by variable name, and `data_file` is set if they are too many.
    `regressors` gives each a formula in those and in t, the position from 1, by coefficient name.
    `sample` and `whiteness` are None where gaps would make other programs' figures differ.
    `removed` has the formulas of the inputs that are taken out before the correlograms. `cautions`
    are lines of comment: the analyst's own words, the reader's cautions, and any on denominators.
    """

    prepared: Prepared
    data: dict[str, Floats]
    data_file: str | None
    differences: list[int]
    sample: Correlograms | None
    removed: list[str]
    cautions: list[str]
    fit: Fit | None = None
    regressors: dict[str, str] | None = None
    whiteness: TestResult | None = None
    forecast: Forecast | None = None

    @property
    def span(self) -> str:
        original = self.prepared.original
        return f"{original.label(0)} to {original.label(len(original) - 1)}"

    @property
    def left_out(self) -> dict[str, Span]:
        """The spans that count as missing, by their dates."""
        original = self.prepared.original
        return {name_span(original, span): span for span in original.left_out}

    @property
    def divides(self) -> bool:
        """Whether some formula passes a regressor through a denominator."""
        return any("divided" in one for one in (*self.removed, *(self.regressors or {}).values()))

    @property
    def kept(self) -> list[int]:
        """The steps of the forecast that are shown, from 0, if holidays are skipped."""
        kept = self.forecast.distribution.kept if self.forecast else None
        return [] if kept is None else kept.tolist()

    @property
    def horizon(self) -> int:
        return self.kept[-1] + 1 if self.kept else len(self.future_labels)

    @property
    def future_labels(self) -> list[str]:
        line = self.forecast and self.forecast.line
        return [line.label(step) for step in range(len(line))] if line else []

    def script(self, text: str, *notes: Finding) -> Script:
        """The script with this text, and a word on whatever it needs or leaves out."""
        said = []
        if self.fit is None:
            said.append("No model is chosen, so the script stops before the fit.")
        if self.forecast and self.forecast.options.interval == "estimated":
            said.append("Its intervals are the plain ones, which take the estimates as exact.")
        said += _of_the_denominators(self.fit) if self.fit else []
        if (
            self.forecast
            and self.forecast.options.future == "forecast"
            and self.data.keys() - {"values"}
        ):
            said.append("It takes the regressors' own forecasts as certain.")
        if self.forecast and self.forecast.distribution.shut is not None:
            said.append("It does not set the forecast to zero on the days when the series is shut.")
        if self.data_file:
            said.append(f"The series is long, so the script reads it from {self.data_file}.")
        if self.sample is None:
            said.append("It leaves out the correlograms, since programs treat gaps differently.")
        text = re.sub(r"\n{3,}(?!def )", "\n\n", text).strip() + "\n"
        return Script(text, (*map(Finding, said), *notes), self.data_file is not None)


def recipe_for(analysis: Analysis, file: str) -> Recipe:
    """The recipe for an analysis of the file of this name."""
    prepared, has_model = analysis.prepared, analysis.settings.model.model is not None
    sample, taken_out = None, analysis.remainder.inputs
    if not np.isnan(analysis.working.values).any():
        sample = analysis.correlograms
    columns = {}
    if has_model:
        columns = regressor_columns(analysis)
    elif sample and taken_out:
        columns = listed_regressors(analysis.inputs)
    data = {"values": prepared.original.whole}
    data |= {f"x{number}": values for number, values in enumerate(columns.values(), 1)}
    long = sum(map(len, data.values())) > MAX_EMBEDDED
    data_file = export_name(file, "series") if long else None
    formulas = {name: f"x{number}" for number, name in enumerate(columns, 1)}
    formulas |= dict(_waves(analysis)) | dict(_events(analysis))
    removed = []
    if sample and taken_out:
        provisional = _through_denominators(formulas, analysis.provisional)
        removed = [provisional[name] for name in taken_out]
    remarks = [*_own_words(analysis), *(f"Caution: {note}" for note in analysis.reading.cautions)]
    cautions = [line for text in remarks for line in _comment(text)]
    if not has_model:
        return Recipe(prepared, data, data_file, analysis.differences, sample, removed, cautions)

    fit, whiteness = analysis.fit, None
    if np.count_nonzero(~np.isnan(fit.residuals)) == len(fit.values) - sum(fit.model.differences):
        with suppress(InputError):
            whiteness = analysis.diagnostics.whiteness
    constant = {MEAN: _constant(fit.model.differences)} if fit.constant else {}
    forecast = forecast_of(analysis)
    cautions += [line for text in _of_the_denominators(fit) for line in _comment(text)]
    return Recipe(
        prepared,
        data,
        data_file,
        analysis.differences,
        sample,
        removed,
        cautions,
        fit,
        constant | _through_denominators(formulas, fit),
        whiteness,
        forecast,
    )


def _own_words(analysis: Analysis) -> list[str]:
    words = analysis.settings.description
    said = {
        "Title": words.title,
        "Note": words.note and words.note.replace("\n", " "),
        **words.names,
    }
    return [f"{subject}: {text}" for subject, text in said.items() if text]


def _of_the_denominators(fit: Fit) -> list[str]:
    """Say that a script holds any estimated denominators, and what that does to standard errors."""
    rates = {name for one in fit.transfers for name in one.rates} - fit.fixed.keys()
    if not rates:
        return []
    others = [name for name in fit.coefficients if name not in rates and name not in fit.fixed]
    # The spread's first columns are those that it has at given denominators.
    held = dict(
        zip(fit.coefficients, np.hypot.reduce(fit.spread[:, : len(others)], 1), strict=True)
    )
    short = np.nan_to_num([1 - held[name] / fit.std_errors[name] for name in others]).max(initial=0)
    return [
        "This program cannot estimate a transfer function's denominator, so the script holds it at "
        "Lagscope's estimate. The other estimates are the same, but their standard errors leave "
        f"out its uncertainty, and are up to {max(short, 0.01):.0%} too small. Report Lagscope's."
    ]


def unit_of(fit: Fit, name: str) -> str:
    """The power of ten in which a standard error is about 0.1, like an ARMA coefficient's."""
    error = fit.std_errors[name]
    return numeral(10.0 ** round(math.log10(error) + 1)) if error > 0 else "1"


def _comment(text: str) -> list[str]:
    """Wrap text as comment lines in printable ASCII, so that no cell of the file can end them."""
    plain = re.sub(r"[^ -~]", lambda match: ascii(match[0])[1:-1], text)
    return textwrap.wrap(plain, 96, initial_indent="# ", subsequent_indent="#   ")


def _through_denominators(formulas: dict[str, str], fit: Fit | None) -> dict[str, str]:
    """Each transfer function's regressors as the fit filters them, with those for its start."""
    formulas = dict(formulas)
    for transfer in (one for one in (fit.transfers if fit else ()) if one.order):
        assert fit is not None
        rates = ", ".join(numeral(fit.coefficients[name]) for name in transfer.rates)
        for name in transfer.starts:
            formulas[name] = f"1.0 * (t == {int(fit.inputs[name].argmax()) + 1})"
        for name in transfer.weights + transfer.starts:
            at_rest = transfer.at_rest or name in transfer.starts
            formulas[name] = f"divided({formulas[name]}, {int(not at_rest)}, {rates})"
    return formulas


def _constant(differences: tuple[int, ...]) -> str:
    """The regressor that the differences turn into ones, so its coefficient is their mean."""
    power = len(differences)
    divisor = math.factorial(power) * math.prod(differences)
    return ("t" if power == 1 else f"t**{power}") + (f" / {divisor}" if divisor > 1 else "")


def _waves(analysis: Analysis) -> Iterator[tuple[str, str]]:
    position = f"(t + {offset})" if (offset := analysis.prepared.offset) else "t"
    for season in map(Fourier.parse, analysis.settings.inputs.fourier):
        for name in season.columns(np.zeros(0)):
            wave, harmonic = name[:3], name[3 : name.index("_")]
            yield name, f"{wave}(2 * pi * {harmonic} * {position} / {numeral(season.period)})"


def _events(analysis: Analysis) -> Iterator[tuple[str, str]]:
    for event in parse_events(analysis.settings.inputs.event, analysis.prepared.original).values():
        at = event.index + 1
        formulas = {
            "pulse": f"1.0 * (t == {at})",
            "shift": f"1.0 * (t >= {at})",
            "ramp": f"(abs(t - {at}) - abs(t - {at + event.steps})) / {2 * event.steps} + 0.5",
            "temporary": f"(t >= {at}) * {PERSISTENCE['temporary']}**abs(t - {at})",
        }
        yield event.name, formulas[FILTERED.get(event.kind, event.kind)]


def forward(transform: Transform) -> str:
    """The transform, as a formula in `values`."""
    if transform.power:
        return "(values**power - 1) / power"
    if transform.whole:
        return f"log(values / ({transform.whole:g} - values))"
    formulas = {"none": "values", "sqrt": "sqrt(values)", "reciprocal": "1 / values"}
    return formulas.get(transform.name, "log(values)")


def inverse(transform: Transform, maximum: str) -> str:
    """The transform's inverse, as a formula in `z`. `maximum` is the language's elementwise one."""
    if transform.power:
        return f"{maximum}(1 + power * z, 0)**(1 / power)"
    if transform.whole:
        return f"{transform.whole:g} / (1 + exp(-z))"
    formulas = {"none": "z", "sqrt": f"{maximum}(z, 0)**2", "reciprocal": f"1 / {maximum}(z, 0)"}
    return formulas.get(transform.name, "exp(z)")


def mean_formula(transform: Transform) -> str | None:
    """The forecast's mean from `centre` and `se`, or None where it takes an integral."""
    if transform.name == "none":
        return "centre"
    if transform.name == "reciprocal":
        return "restore(centre) * (1 + (se / centre)**2)"
    if transform.name not in ("sqrt", "logit") and not transform.power:
        return "exp(centre + se**2 / 2)"
    if transform.power and transform.power < 0:
        return "restore(centre) * (1 + (1 - power) * (se / (1 + power * centre))**2 / 2)"
    return None


def numeral(value: float) -> str:
    """The shortest text that gives this number back."""
    return repr(float(value)).removesuffix(".0")


def wrapped(items: Iterable[str], indent: int) -> str:
    """Join items with commas, and wrap them into indented lines. They must hold no user's text."""
    joined = ", ".join(item.replace(" ", "\0") for item in items)
    margin = " " * indent
    lines = textwrap.fill(
        joined, 96, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False
    )
    return lines.replace("\0", " ")


def templates(**helpers: object) -> Environment:
    """The Jinja environment, with a language's own `helpers` for writing text and numbers."""
    environment = Environment(
        loader=PackageLoader(__package__),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    shared = (forward, inverse, mean_formula, numeral, wrapped)
    environment.globals |= {helper.__name__: helper for helper in shared} | helpers
    return environment
