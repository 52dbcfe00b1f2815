"""`analyse`, and the analysis that it gives. The advice and the forecasts load when asked for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from analytics import analysis as core
from analytics.core.findings import Finding
from analytics.export.call import as_keywords, keywords
from analytics.fit_result import FitResult, spared_the_period_search
from analytics.settings import Settings, stages
from components.plain_text import bullets, paragraphs
from lagscope._advice import Advice
from lagscope._calls import calling, caution, worded
from lagscope._data import Data, Given, Saved, is_path
from lagscope._errors import InputError
from lagscope._fit import Fit
from lagscope._labels import Labels
from lagscope._options import OPTIONS, check_names
from lagscope._text import as_html

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_PLOTS = ("correlograms", "residuals", "forecast")
_BY_STEP = ("times", "timezone", "mean", "lower", "upper", "se")


def analyse(data: Given, *, settings: Saved | None = None, **options: object) -> Analysis:
    """Begin the analysis of a series. Nothing is fitted until a result is asked for.

    Parameters
    ----------
    data : Series, DataFrame, array, list or path
        The series, with any other columns. A path is that of a data file or a project file.
    settings : str or path, optional
        A link or a project file, whose settings the options override.
    **options
        The command line's options, with underscores: `column`, `transform`, `diff`,
        `seasonal_diff`, `period`, `model`, `regressor`, `event`, `horizon` and so on. A model
        implies its differences.

    Returns
    -------
    Analysis

    Raises
    ------
    InputError
        If the data or an option cannot be used.

    Warns
    -----
    Caution
        For a guess that the data cannot settle.

    Examples
    --------
    >>> analysis = lagscope.analyse("airline.csv", transform="log")
    >>> len(analysis.series)
    144
    """
    with calling(not is_path(data)):
        source = Data.of(data)
        chosen = source.first_settings(settings, options, OPTIONS)
        return Analysis(source, chosen)


class Analysis:
    """Data and options, from `analyse`. It never changes, and computes each result when asked.

    Attributes
    ----------
    options : dict
    series : Series
    notes : list of str

    Examples
    --------
    Every method takes options too, which hold for that call alone.

    >>> analysis = lagscope.analyse("airline.csv", transform="log")
    >>> analysis.fit("(0,1,1)").n
    143
    >>> analysis.options
    {'transform': 'log'}
    """

    def __init__(self, data: Data, settings: Settings) -> None:
        self._data, self._settings = data, settings
        # What no method could work with is refused at once.
        with self._using({}) as (analysis, _):
            _ = spared_the_period_search(analysis).model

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
        """Compute the ACF, PACF, inverse ACF and partial pattern of the working series.

        Parameters
        ----------
        **options
            Options for this call alone, as `analyse` takes them.

        Returns
        -------
        DataFrame
            By lag, from 1: acf, pacf, iacf and pattern, which is NaN without a season. `attrs` has
            the 95% band, and the interpretation in words as "reading".

        Examples
        --------
        >>> analysis = lagscope.analyse("airline.csv", transform="log")
        >>> analysis.correlograms(diff=1, seasonal_diff=1).acf[[1, 12]].round(2).tolist()
        [-0.34, -0.39]
        """
        from analytics.advice.interpretation import interpret
        from analytics.export.tables import correlations

        with self._using(options) as (analysis, _):
            analysis = _only(analysis.reconciled(), stages.INTERPRETATION)
            table = pd.DataFrame(dict(correlations(analysis))).set_index("lag")
            sample, found = analysis.correlograms, interpret(analysis).findings
        result = table[["acf", "pacf", "iacf", "pattern"]]
        result.attrs = {name: getattr(sample, name) for name in ("n", "period", "iacf_order")}
        result.attrs |= {name: table[name].tolist() for name in ("acf_band", "iacf_se")}
        result.attrs["band"] = float(sample.band)
        result.attrs["reading"] = [one.text for one in (*found, *sample.notes)]
        return result

    def fit(self, model: str | None = None, **options: object) -> Fit:
        """Fit a model and check its residuals.

        Parameters
        ----------
        model : str, optional
            Such as "(0,1,1)(0,1,1)[12]" or "ar[1,6]". By default, the one given to `analyse`.
        **options
            Options for this call alone, as `analyse` takes them.

        Returns
        -------
        Fit

        Examples
        --------
        >>> fit = lagscope.analyse("airline.csv", transform="log").fit("(0,1,1)(0,1,1)[12]")
        >>> fit.coefficients.round(2).to_dict()
        {'ma1': -0.4, 'sma1': -0.56}
        """
        with self._using(options, model=model) as (analysis, labels):
            return Fit._of(_fitted(analysis), labels)

    def suggest(self, **options: object) -> pd.DataFrame:
        """Search for models, and list the best.

        Parameters
        ----------
        **options
            Options for this call alone, as `analyse` takes them.

        Returns
        -------
        DataFrame
            A row for each model, the best first, with its AICc, its BIC and the reason for its
            place. `attrs["notes"]` says what was chosen for the search.

        Examples
        --------
        >>> lagscope.analyse("airline.csv", transform="log").suggest().model[0]
        '(0,1,1)(0,1,1)[12]'
        """
        from analytics.advice.model_list import ModelList

        with self._using(options) as (analysis, _):
            found = ModelList.of(_only(analysis.reconciled(), stages.SEARCH))
        self._warn_of(found.notes)
        record = found.record()
        result = pd.DataFrame(record.pop("candidates"))
        result.attrs = record
        return result

    def advise(self, **options: object) -> Advice:
        """Find the steps from these options to a good model.

        Parameters
        ----------
        **options
            Options for this call alone, as `analyse` takes them.

        Returns
        -------
        Advice

        Examples
        --------
        >>> advice = lagscope.analyse("airline.csv").advise(calendar="none")
        >>> advice.transform, advice.model
        ('log', '(0,1,1)(0,1,1)[12]')
        """
        from analytics.advice.path import advise

        with self._using(options) as (analysis, _):
            advice, spelled = advise(analysis), []
            settings = self._data.changed(self._settings, options)
            for step in advice.steps:
                settings = settings.changed(step.action.changes)
                spelled.append(keywords(settings, OPTIONS))
            end = Analysis(self._data, settings)
            remedy = f"To fit it: .analysis.fit(), which has {as_keywords(end.options)}"
            summary = paragraphs(*advice.blocks("terminal"), remedy)
            return Advice._of(advice.record(spelled), end, summary)

    def forecast(self, horizon: int | None = None, **options: object) -> pd.DataFrame:
        """Forecast from the model or, without one, from an average of models chosen for it.

        Parameters
        ----------
        horizon : int, optional
            The number of steps. By default two short seasons, one long one, or ten.
        **options
            Options for this call alone, as `analyse` takes them.

        Returns
        -------
        DataFrame
            By time: mean, lower and upper. `attrs` has the rest of what `lagscope forecast --json`
            gives, such as `model` and `notes`.

        Examples
        --------
        >>> analysis = lagscope.analyse("airline.csv", transform="log", model="(0,1,1)(0,1,1)[12]")
        >>> analysis.forecast(2)["mean"].round().tolist()
        [450.0, 426.0]
        """
        from analytics.forecasting import forecast_of

        with self._using(options, horizon=horizon) as (analysis, labels):
            forecast = forecast_of(analysis)
            record = forecast.record()
            columns = dict(zip(("mean", "lower", "upper"), forecast.bands(), strict=True))
            result = pd.DataFrame(columns, labels.future(forecast.history, forecast.ahead))
        self._warn_of(forecast.notes)
        result.attrs = {name: value for name, value in record.items() if name not in _BY_STEP}
        return result

    def backtest(self, horizon: int | None = None, **options: object) -> pd.DataFrame:
        """Forecast from past dates, beside the automatic and naive forecasts, ETS and Theta.

        Parameters
        ----------
        horizon : int, optional
            The number of steps. By default one season, or ten.
        **options
            Options for this call alone, as `analyse` takes them. `origins`, `origins_from` and
            `origins_to` choose the dates, and `compare` adds models.

        Returns
        -------
        DataFrame
            A row for each forecast, the lowest MAE first. `p` is for its difference from that one.
            `attrs` has the rest of what `lagscope backtest --json` gives, such as `summary`.

        Examples
        --------
        >>> analysis = lagscope.analyse("airline.csv", transform="log", model="(0,1,1)(0,1,1)[12]")
        >>> analysis.backtest(origins=3).attrs["origins"]
        ['1957-12', '1958-12', '1959-12']
        """
        from analytics.forecasting.backtest import backtest
        from analytics.forecasting.contenders import check_compared

        with self._using(options, horizon=horizon) as (analysis, _):
            check_compared(analysis)
            found = backtest(analysis)
        self._warn_of(found.notes)
        record = found.record()
        result = pd.DataFrame(record.pop("models")).astype({"p": float})
        result.attrs = record
        return result

    def plot(
        self,
        kind: Literal["correlograms", "residuals", "forecast"] = "correlograms",
        **options: object,
    ) -> Figure:
        """Draw the correlograms, the residual checks or the forecast.

        Parameters
        ----------
        kind : {"correlograms", "residuals", "forecast"}
            What to draw. The residuals need a model.
        **options
            Options for this call alone, as `analyse` takes them.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> figure = lagscope.analyse("airline.csv", diff=1).plot("correlograms")
        >>> figure.write_html("correlograms.html", include_plotlyjs=False)
        """
        from plotly.graph_objects import Figure

        from analytics.forecasting import forecast_of
        from components.figures import standalone

        if kind not in _PLOTS:
            raise InputError(
                f"There is no plot {kind!r}. Choose from {', '.join(map(repr, _PLOTS))}."
            )
        with self._using(options) as (analysis, _):
            if kind == "correlograms":
                return Figure(standalone.correlograms(analysis.reconciled()))
            if kind == "residuals":
                fitted = _fitted(analysis).analysis.reconciled(overriding=True)
                return Figure(standalone.residuals(fitted))
            forecast = forecast_of(analysis)
            self._warn_of(forecast.notes)
            return Figure(standalone.forecast(forecast, analysis))

    def __repr__(self) -> str:
        with self._using({}) as (analysis, _):
            prepared = analysis.reconciled().prepared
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
        """Give cautions as warnings, since a table has nowhere to show them."""
        for note in (note for note in notes if note.tone in ("bad", "caution")):
            actions = [note.action] if note.action else []
            caution(worded(note.text, None, actions, self._data.frame is not None))


def _only(analysis: core.Analysis, names: Iterable[str]) -> core.Analysis:
    """Keep only the settings that the command of the same name takes."""
    return analysis.changed(dict.fromkeys(analysis.settings.to_params().keys() - set(names)))


def _fitted(analysis: core.Analysis) -> FitResult:
    if analysis.settings.model.model is None:
        raise InputError(
            "Name a model, as in model='(0,1,1)(0,1,1)[12]', or let the adviser choose one: "
            "advise().analysis has it.",
            "model",
        )
    return FitResult.of_a_command(analysis)
