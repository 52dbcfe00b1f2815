"""An analysis: data and settings, with each stage computed when first asked for."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial, wraps
from typing import Self, TypeVar, cast

from analytics.arima.diagnostics import Diagnostics, diagnose
from analytics.arima.diagnostics.implied import Implied, implied_correlations
from analytics.arima.fitting import Fit
from analytics.arima.likelihood.regressors import Redundant
from analytics.arima.long_series import shared_fit
from analytics.arima.model import Model
from analytics.arima.notation import parse_fixed, parse_model
from analytics.core.arrays import Floats
from analytics.core.cache import recall
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, Finding
from analytics.core.series import Series
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.patterns import PatternFit, estimate_pattern
from analytics.preparation.prepare import Prepared, difference_lags, differenced, prepare
from analytics.reading import Reading
from analytics.regressors.disruptions import Disruption, find_disruptions
from analytics.regressors.events import events_to_come
from analytics.regressors.holiday_names import under_present_names
from analytics.regressors.matrix import inputs_of, regressors_of, transfers_of
from analytics.regressors.outliers import Outlier, detect_outliers
from analytics.regressors.provisional import provisional_fit
from analytics.regressors.recurring import as_one, idle_settings, single_days
from analytics.regressors.remainder import Remainder, remainder
from analytics.regressors.terms import Input
from analytics.settings import Settings, stages
from analytics.settings.reconciliation import implied_by

Stage = TypeVar("Stage", bound=Callable[..., object])


def stage(needs: Sequence[str], shared_as: str = "") -> Callable[[Stage], Stage]:
    """Remember a function of an analysis under its data and the settings that it `needs`.

    Any further arguments are part of the key, so they are positional and hashable. A stage that is
    `shared_as` a task may be computed by another process, where a meter arranges that.
    """

    def decorate(compute: Stage) -> Stage:
        @wraps(compute)
        def remembered(analysis: "Analysis", *more: Hashable) -> object:
            key = (compute, analysis.reading, *map(analysis.settings.value, needs), *more)
            own = partial(compute, analysis, *more)
            return recall(
                key, partial(meter().share, shared_as, analysis, own) if shared_as else own
            )

        return cast(Stage, remembered)

    return decorate


@dataclass(frozen=True)
class Analysis:
    """A reading and its settings, from which every result comes. Any stage may raise InputError.

    Where the file is at hand, `read_columns` reads the same series with these columns beside it.
    Equal columns must give the very same reading, since that keys the stages.
    """

    reading: Reading
    settings: Settings
    read_columns: Callable[[tuple[str, ...]], Reading] | None = field(default=None, compare=False)

    def changed(self, changes: Changes) -> Self:
        """The same series under changed settings."""
        return self.under(self.settings.changed(changes))

    def under(self, settings: Settings) -> Self:
        """The same series under other settings, read again if they need a column that it lacks."""
        columns = settings.inputs.columns
        if self.read_columns and not self.reading.regressors.keys() >= set(columns):
            return replace(self, reading=self.read_columns(columns), settings=settings)
        return replace(self, settings=settings)

    def reconciled(self, *, overriding: bool = False) -> Self:
        """Fill in the periods and differences that a named model implies, where they are open.

        With `overriding`, the model's differences replace those that are set. The period then
        stays, since a forecast's horizon and a Box-Cox lambda depend on it.
        """
        if self.settings.model.model is None:
            return self
        given, prepared = self.settings.to_params(), self.prepared
        held = {*given, "period"} if overriding else given
        implied = implied_by(self.model, prepared.period, prepared.second_period, held)
        return self.changed(implied if overriding else {**implied, **given})

    @property
    def has_other_columns(self) -> bool:
        """Whether there are columns beside the series, which are read or can be."""
        survey = self.reading.survey
        in_the_file = survey.value_columns[1:] or survey.category_columns
        return bool(self.reading.regressors or (self.read_columns and in_the_file))

    @property
    @stage(stages.PREPARED)
    def prepared(self) -> Prepared:
        return prepare(self.reading, self.settings.preparation, self.settings.inputs.rules)

    @property
    def differences(self) -> list[int]:
        """The lags at which the working series is differenced."""
        return difference_lags(self.settings.differencing, self.prepared)

    @property
    @stage(stages.WORKING)
    def remainder(self) -> Remainder:
        """The working series, and the inputs that were taken out of it."""
        series = differenced(self.prepared.series, self.differences)
        if self.settings.input_tools.correlate == "series":
            return Remainder(series)
        return remainder(series, self.regressors, self.differences)

    @property
    def working(self) -> Series:
        """The prepared and differenced series, less any inputs. Its correlograms are read."""
        return self.remainder.series

    @property
    def working_name(self) -> str:
        """The name of the working series, without its differences."""
        name = self.prepared.name
        return f"{name}, less its inputs" if self.remainder.inputs else name

    @property
    @stage(stages.CORRELOGRAMS)
    def correlograms(self) -> Correlograms:
        options, prepared = self.settings.correlograms, self.prepared
        return correlograms(self.working.values, options, prepared.period, prepared.second_period)

    @property
    @stage(stages.PATTERN)
    def pattern(self) -> PatternFit | None:
        return estimate_pattern(self.correlograms, self.settings.pattern)

    @property
    def model(self) -> Model:
        """The model given or, failing that, the differences alone."""
        if text := self.settings.model.model:
            return parse_model(text, self.prepared.period)
        return Model.from_differences(self.differences)

    @property
    @stage(stages.INPUTS)
    def inputs(self) -> tuple[Input, ...]:
        """Columns, Fourier terms, calendars and events over the prepared series."""
        return inputs_of(self.reading, self.prepared, self.settings.inputs)

    @property
    @stage(stages.INPUTS)
    def provisional(self) -> Fit | None:
        """A fit that settles any transfer functions' denominators before a model is named."""
        inputs = self.inputs
        with self._naming_the_input():
            return provisional_fit(self.prepared, regressors_of(inputs), transfers_of(inputs))

    @property
    def regressors(self) -> dict[str, Floats]:
        """The inputs as a plain regression, by coefficient name, for choosing a model."""
        return self.provisional.regressors if self.provisional else regressors_of(self.inputs)

    @property
    def regressors_in_brief(self) -> dict[str, Floats]:
        """The regressors, with all those for single days as one, for quick trial fits."""
        others, days = self._with_days_apart()
        return {**others, **as_one(days, self.prepared)}

    def _with_days_apart(self) -> tuple[dict[str, Floats], dict[str, Floats]]:
        """The other regressors, and those for single days."""
        days = single_days(self.inputs, self.prepared.series)
        return {name: x for name, x in self.regressors.items() if name not in days}, days

    @property
    @stage(stages.FIT, shared_as="fit")
    def fit(self) -> Fit:
        options, (fixed, renamed) = self.settings.model, self.fixed
        with self._naming_the_input():
            fitted = shared_fit(
                self.prepared.series.values,
                self.model,
                constant=options.constant,
                method=options.method,
                fixed=fixed,
                regressors=regressors_of(self.inputs),
                transfers=transfers_of(self.inputs),
            )
        warnings = (*fitted.warnings, *self.input_warnings, *renamed)
        return fitted if warnings == fitted.warnings else replace(fitted, warnings=warnings)

    @property
    def fixed(self) -> tuple[dict[str, float], tuple[Finding, ...]]:
        """The coefficients that are held, and a word on any that have had to be renamed."""
        to_come = events_to_come(self.settings.inputs.event, self.prepared.original)
        absent = tuple(text.replace(":", "_", 1) for text in to_come)
        given = parse_fixed(self.settings.model.fix)
        held = {name: value for name, value in given.items() if not name.startswith(absent)}
        return under_present_names(held, regressors_of(self.inputs))

    @property
    def input_warnings(self) -> tuple[Finding, ...]:
        """What is amiss with the inputs, whichever model they go into."""
        own = (warning for one in self.inputs for warning in one.warnings)
        return (*own, *idle_settings(self.settings.inputs), *self.passed_over)

    @property
    def passed_over(self) -> tuple[Finding, ...]:
        """A note on each event that comes after the range's end."""
        series = self.prepared.original
        last = series.label(len(series) - 1)
        return tuple(
            Finding(
                f"The event '{text[:60]}' is passed over: the range ends before it, at "
                f"{last}, so it has no effect on the fit or the forecast.",
                "caution",
                Action("Remove this event", {"-event": text}),
            )
            for text in events_to_come(self.settings.inputs.event, series)
        )

    @contextmanager
    def _naming_the_input(self) -> Iterator[None]:
        """Add to a redundant regressor's error the setting that it came from, which a fit lacks."""
        try:
            yield
        except Redundant as error:
            for one in (one for one in self.inputs if error.name in one.names):
                raise InputError(str(error), one.setting, [one.remove]) from None
            raise

    @property
    @stage(stages.DIAGNOSTICS)
    def diagnostics(self) -> Diagnostics:
        options, prepared = self.settings.correlograms, self.prepared
        return diagnose(self.fit, options, prepared.period, prepared.second_period)

    @property
    @stage(stages.DIAGNOSTICS)
    def implied(self) -> Implied:
        """The fitted model's correlations, beside the data's."""
        options, prepared = self.settings.correlograms, self.prepared
        return implied_correlations(self.fit, options, prepared.period, prepared.second_period)

    @property
    @stage(stages.INPUTS)
    def disruptions(self) -> list[Disruption]:
        """The gross values, spans and level shifts that are still in, on the scale in force."""
        # The search allows for every calendar effect itself.
        bare = self.changed({"calendar": None}) if self.settings.inputs.calendar else self
        return find_disruptions(bare.prepared, *bare._with_days_apart())

    def outliers(self) -> tuple[Outlier, ...]:
        """The pulses, level shifts and temporary changes that the fit leaves unexplained."""
        return detect_outliers(self.fit, self.prepared.series)
