"""`analyse`, and the analysis that it gives. The advice and the forecasts load when asked for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from analytics import analysis as core
from analytics.core.findings import Finding
from analytics.export.call import as_keywords, keywords
from analytics.settings import Settings, stages
from components.fit_account import FitAccount
from components.plain_text import advice_blocks, bullets, paragraphs
from lagscope._advice import Advice
from lagscope._calls import calling, caution, worded
from lagscope._data import Data, Given, Saved, is_path
from lagscope._errors import InputError
from lagscope._fit import Fit
from lagscope._future import FutureDates
from lagscope._labels import Labels
from lagscope._options import OPTIONS, check_names
from lagscope._text import as_html

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_PLOTS = ("correlograms", "residuals", "forecast")
_BY_STEP = ("times", "timezone", "mean", "lower", "upper", "se")


def analyse(data: Given, *, settings: Saved | None = None, **options: object) -> Analysis:
    """The analysis of a Series, a DataFrame, an array or list, or a file.

    The options are the command line's, with underscores: `column`, `transform`, `diff`,
    `seasonal_diff`, `period`, `model`, `regressor`, `event`, `horizon` and so on. A model implies
    its differences. `settings` is a link or a project file, whose settings the options override.

    Raises InputError if the data or an option cannot be used, and warns of guesses with Caution.
    """
    with calling(not is_path(data)):
        source = Data.of(data)
        chosen = source.first_settings(settings, options, OPTIONS)
        return Analysis(source, chosen, FutureDates().under(options))


class Analysis:
    """Data and options, from `analyse`. It never changes, and computes each result when asked.

    Every method takes options too, which hold for that call alone.
    """

    def __init__(self, data: Data, settings: Settings, future: FutureDates) -> None:
        self._data, self._settings, self._future = data, settings, future
        # What no method could work with is refused at once.
        with self._using({}) as (analysis, _):
            analysis.at_its_models_period().model  # noqa: B018

    @property
    def options(self) -> dict[str, Any]:
        """The options in force, as `analyse` and `show` take them."""
        return keywords(self._settings, OPTIONS)

    @property
    def series(self) -> pd.Series:
        """The values as they were read, over the range in use."""
        with self._using({}) as (analysis, labels):
            series = analysis.prepared.original
            return labels.past(series, series.whole, series.name)

    @property
    def notes(self) -> list[str]:
        """Everything that was skipped, changed or guessed in reading the data."""
        with self._using({}) as (analysis, _):
            return self._data.notes(analysis.reading, self._settings)

    def correlograms(self, **options: object) -> pd.DataFrame:
        """By lag, from 1: acf, pacf, iacf and pattern, which is NaN without a season.

        `attrs` has the 95% band, and the reading in words.
        """
        from analytics.advice.interpretation import interpret
        from analytics.export.tables import correlations

        with self._using(options) as (analysis, _):
            analysis = _only(analysis.identified_as_its_model(), stages.INTERPRETATION)
            table = pd.DataFrame(dict(correlations(analysis))).set_index("lag")
            sample, found = analysis.correlograms, interpret(analysis).findings
        result = table[["acf", "pacf", "iacf", "pattern"]]
        result.attrs = {name: getattr(sample, name) for name in ("n", "period", "iacf_order")}
        result.attrs |= {name: table[name].tolist() for name in ("acf_band", "iacf_se")}
        result.attrs["band"] = float(sample.band)
        result.attrs["reading"] = [one.text for one in (*found, *sample.notes)]
        return result

    def fit(self, model: str | None = None, **options: object) -> Fit:
        """Fit the model, given here or to `analyse`, and check its residuals."""
        with self._using(options, model=model) as (analysis, labels):
            return Fit._of(_fitted(analysis), labels)

    def suggest(self, **options: object) -> pd.DataFrame:
        """Models from a search, best first. `attrs["notes"]` says what was chosen for it."""
        from analytics.advice.models import suggestions_for

        with self._using(options) as (analysis, _):
            found = suggestions_for(_only(analysis.identified_as_its_model(), stages.SEARCH))
        self._warn_of(found.notes)
        result = pd.DataFrame([candidate.record() for candidate in found.candidates])
        result.attrs["notes"] = [note.text for note in found.notes]
        return result

    def advise(self, **options: object) -> Advice:
        """The steps from these options to a good model, and the analysis at their end."""
        from analytics.advice.path import advise

        with self._using(options) as (analysis, _):
            advice, steps = advise(analysis), []
            settings = self._data.changed(self._settings, options)
            for step in advice.steps:
                settings = settings.changed(step.action.changes)
                steps.append((step.kind, step.text, keywords(settings, OPTIONS)))
            fit, end = advice.end.fit, Analysis(self._data, settings, self._future.under(options))
            remedy = f"To fit it: .analysis.fit(), which has {as_keywords(end.options)}"
            return Advice(
                pd.DataFrame(steps, columns=["kind", "text", "options"]),
                advice.end.prepared.transform.name,
                str(fit.model),
                bool(fit.constant),
                bool(advice.passes),
                [one.text for one in advice.remaining],
                end,
                paragraphs(*advice_blocks(advice), remedy),
                advice.verdict.grade,
                pd.DataFrame(advice.verdict.record()["checks"]).set_index("kind"),
            )

    def forecast(self, horizon: int | None = None, **options: object) -> pd.DataFrame:
        """By time: mean, lower and upper, from the model or else from an automatic choice.

        `attrs` has the rest of what `lagscope forecast --json` gives, such as `model` and `notes`.
        """
        from analytics.forecasting import forecast_of

        with self._using(options, horizon=horizon) as (analysis, labels):
            self._future.under(options).check(analysis, labels)
            forecast = forecast_of(analysis)
            record, (lower, upper) = forecast.record(), forecast.interval()
            columns = {"mean": forecast.line.values, "lower": lower, "upper": upper}
            result = pd.DataFrame(columns, labels.future(forecast.history, forecast.ahead))
        self._warn_of(forecast.notes)
        result.attrs = {name: value for name, value in record.items() if name not in _BY_STEP}
        return result

    def plot(
        self,
        kind: Literal["correlograms", "residuals", "forecast"] = "correlograms",
        **options: object,
    ) -> Figure:
        """A Plotly figure."""
        from plotly.graph_objects import Figure

        from analytics.forecasting import forecast_of
        from components.figures import standalone

        if kind not in _PLOTS:
            raise InputError(
                f"There is no plot {kind!r}. Choose from {', '.join(map(repr, _PLOTS))}."
            )
        with self._using(options) as (analysis, labels):
            if kind == "correlograms":
                return Figure(standalone.correlograms(analysis.identified_as_its_model()))
            if kind == "residuals":
                fitted = _fitted(analysis).analysis.differenced_as_its_model()
                return Figure(standalone.residuals(fitted))
            self._future.under(options).check(analysis, labels)
            forecast = forecast_of(analysis)
            self._warn_of(forecast.notes)
            return Figure(standalone.forecast(forecast))

    def __repr__(self) -> str:
        with self._using({}) as (analysis, _):
            prepared = analysis.identified_as_its_model().prepared
            series, periods = prepared.original, prepared.periods
            cautions = self._data.notes(analysis.reading, self._settings, only_cautions=True)
        season = f"period {' and '.join(map(str, periods))}" if periods else "no period"
        lines = [f"Analysis of {series.name}: {series.extent}, {season}", as_keywords(self.options)]
        return paragraphs("\n".join(filter(None, lines)), bullets(cautions))

    def _repr_html_(self) -> str:
        return as_html(repr(self))

    @contextmanager
    def _using(
        self, options: Mapping[str, object], **named: object
    ) -> Iterator[tuple[core.Analysis, Labels]]:
        options = {**options, **{name: one for name, one in named.items() if one is not None}}
        check_names(options, OPTIONS)
        with calling(self._data.frame is not None):
            yield self._data.opened(self._data.changed(self._settings, options))

    def _warn_of(self, notes: Iterable[Finding]) -> None:
        """A table has nowhere to show what the page would show beside it."""
        for note in (note for note in notes if note.tone in ("bad", "caution")):
            actions = [note.action] if note.action else []
            caution(worded(note.text, None, actions, self._data.frame is not None))


def _only(analysis: core.Analysis, names: Iterable[str]) -> core.Analysis:
    """Under those settings alone that the command of the same name takes."""
    return analysis.changed(dict.fromkeys(analysis.settings.to_params().keys() - set(names)))


def _fitted(analysis: core.Analysis) -> FitAccount:
    if analysis.settings.model.model is None:
        raise InputError(
            "Name a model, as in model='(0,1,1)(0,1,1)[12]', or let the adviser choose one: "
            "advise().analysis has it.",
            "model",
        )
    return FitAccount.of(analysis)
