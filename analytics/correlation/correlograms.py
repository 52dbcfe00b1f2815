"""A series' three correlograms, with their bands and the cautions that go with them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.correlation.acf import (
    Z95,
    VarianceProfile,
    ar_polynomial,
    autocorrelations,
    bartlett_errors,
    centred,
    pair_counts,
    partial_autocorrelations,
    variance_profile,
)
from analytics.correlation.iacf import (
    choose_order,
    inverse_autocorrelations,
    inverse_standard_errors,
    invert_spectrum,
    smoothed_periodogram,
    smoothing_span,
)
from analytics.correlation.interpolation import pairs_suffice, with_expected_values
from analytics.correlation.windows import windowed_lags
from analytics.settings.correlograms import MAX_LAGS, CorrelogramOptions

Kind = Literal["acf", "pacf", "iacf"]

# The fewest points that get a correlogram at all. A judgement: fewer leave almost no pairs.
MIN_POINTS = 5
# The fewest points for a useful ACF, by Box and Jenkins's advice.
ADVISED_POINTS = 50
# Variation this small beside the level is rounding error: about 500 machine epsilons.
ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Correlograms:
    """The ACF, PACF and IACF at lags 1 to `lags`. Bands are 95% half-widths about zero."""

    n: int
    """The number of observed points."""
    effective_n: float
    """The sample size behind the bands, which is below n when gaps break pairs."""
    lags: int
    period: int | None
    acf: Floats
    pacf: Floats
    iacf: Floats
    iacf_se: Floats
    iacf_order: int
    iacf_method: Literal["ar", "periodogram"]
    band: float
    acf_band: Floats
    notes: tuple[Finding, ...]
    depth: int
    """How many lags the automatic choices study, however many are shown."""
    long_acf: Floats
    long_pacf: Floats
    """The ACF and PACF at least as far as `depth`, `lags` and `iacf_order`."""
    second_period: int | None = None
    windowed: bool = False
    """Whether a long correlogram is shown in windows."""

    @property
    def periods(self) -> tuple[int, ...]:
        """The seasons, shortest first."""
        return tuple(filter(None, (self.period, self.second_period)))

    @property
    def shown(self) -> list[int]:
        """The lags to draw or tabulate: all of them, or the windows about seasonal lags."""
        return windowed_lags(self.lags, self.periods if self.windowed else ())

    @property
    def iacf_end(self) -> int | None:
        """The order a, if the IACF is shown past it and is zero there by construction."""
        ends = self.iacf_method == "ar" and self.iacf_order < self.shown[-1]
        return self.iacf_order if ends else None

    @property
    def profile(self) -> VarianceProfile:
        """The residual variance of the autoregressions up to order `depth`."""
        return variance_profile(self.long_pacf[: self.depth], self.effective_n)

    def significant(self, kind: Kind) -> list[int]:
        """The lags up to `lags` at which a correlogram leaves its band."""
        band = self.acf_band if kind == "acf" else self.band
        return (np.flatnonzero(np.abs(getattr(self, kind)) > band) + 1).tolist()


def correlograms(
    values: Floats,
    options: CorrelogramOptions,
    period: int | None,
    second_period: int | None = None,
) -> Correlograms:
    """Estimate the ACF, PACF and IACF. `values` may have gaps; a period of 1 is no period."""
    period = period if period and period > 1 else None
    second = second_period if period and second_period and second_period > period else None
    values = without_empty_ends(values)
    n = _observed_points(values, options)
    # A second season that the series is too short to show asks for no more lags.
    reached = second if second and second <= n // 2 else None
    lags = options.lags or default_lags(n, period, reached)
    depth = max(_depth(n, period), _depth(n, reached))
    reach = min(max(depth, lags + 2, options.iacf_order or 0), n - 1)

    acf, notes = _autocorrelations_across_gaps(values, reach, depth)
    pacf = partial_autocorrelations(acf)
    size = _effective_size(values, depth)
    profile = variance_profile(pacf[:depth], size)
    order = options.iacf_order or choose_order(profile, reached or period)
    if options.iacf_method == "ar":
        ar = ar_polynomial(pacf[:order])
        iacf = inverse_autocorrelations(ar, lags)
        iacf_se = inverse_standard_errors(ar, lags, size)
    else:
        iacf, iacf_se = invert_spectrum(periodogram_for(values, order), lags, size)

    band = float(Z95 / np.sqrt(size))
    bartlett = options.bands == "bartlett"
    return Correlograms(
        n=n,
        effective_n=size,
        lags=lags,
        period=period,
        acf=acf[:lags],
        pacf=pacf[:lags],
        iacf=iacf,
        iacf_se=iacf_se,
        iacf_order=order,
        iacf_method=options.iacf_method,
        band=band,
        acf_band=Z95 * bartlett_errors(acf[:lags], size) if bartlett else np.full(lags, band),
        notes=(*notes, *_length_cautions(n, lags, options)),
        depth=depth,
        long_acf=acf,
        long_pacf=pacf,
        second_period=second,
        windowed=options.lag_view == "windows",
    )


def default_lags(n: int, period: int | None, second_period: int | None = None) -> int:
    """The default number of lags: 3 past three seasons, or two of a second period.

    It is at least 24, and more for a long series, as far as the length allows.
    """
    wanted = max(24, int(10 * np.log10(n)), 3 * (period or 0) + 3, 2 * (second_period or 0) + 3)
    return _within_reach(wanted, n, second_period or period, seasons=1)


def explain_iacf_end(sample: Correlograms) -> str:
    """Why the IACF stops short of the last lag, or nothing if it does not."""
    if sample.iacf_end is None:
        return ""
    return (
        f"The IACF is exactly zero beyond lag {sample.iacf_end}, whatever the data, because the "
        "autoregression behind it has no later terms: raise the order a to see further."
    )


def without_empty_ends(values: Floats) -> Floats:
    """The values from the first observed point to the last. Infinite values count as gaps."""
    finite = np.isfinite(values)
    if finite.all():
        return values
    observed = np.flatnonzero(finite)
    kept = slice(observed[0], observed[-1] + 1) if len(observed) else slice(0)
    return np.where(finite[kept], values[kept], np.nan)


def periodogram_for(values: Floats, order: int) -> Floats:
    """The smoothed periodogram that the second estimator of the IACF inverts."""
    deviations = with_expected_values(values, order) if np.isnan(values).any() else centred(values)
    return smoothed_periodogram(deviations, smoothing_span(len(values), order))


def _depth(n: int, period: int | None) -> int:
    """The number of lags that automatic choices study: four seasons, or up to ten if n allows.

    A seasonal MA dies away slowly.
    """
    season = period or 0
    return _within_reach(max(40, 4 * season + 4, min(10 * season + 4, n // 6)), n, period)


def _within_reach(wanted: int, n: int, period: int | None, seasons: int = 2) -> int:
    """Cap the lags at n/3, or nearer n/2 if that reaches 2 lags past the first seasonal ones."""
    seasonal = [j * period + 2 for j in range(1, seasons + 1)] if period else []
    limit = max([n // 3, 2, *(lag for lag in seasonal if lag <= n // 2 + 2 and lag < n)])
    return min(wanted, limit, MAX_LAGS)


def _observed_points(values: Floats, options: CorrelogramOptions) -> int:
    n = int(np.count_nonzero(~np.isnan(values)))
    if n < MIN_POINTS:
        raise InputError(
            f"Too few points for a correlogram: {n} left to use, and it needs at least "
            f"{MIN_POINTS}. Use a longer range, or fewer differences."
        )
    low, high = np.nanmin(values), np.nanmax(values)
    if high / 2 - low / 2 <= ROUNDING * max(abs(low), abs(high)):
        raise InputError(
            "The series is constant, so it has no correlations. Choose another column or range, "
            "or undo the differencing or trend removal that flattened it."
        )
    for name, what in (("lags", "{} lags"), ("iacf_order", "an IACF order of {}")):
        if (asked := getattr(options, name) or 0) >= n:
            raise InputError(
                f"Too few points for {what.format(asked)}: the series has {n}. "
                f"Ask for at most {n - 1}; {max(n // 3, 1)} or fewer is more reliable.",
                name,
                [Action("Choose for me", {name: None})],
            )
    return n


def _effective_size(values: Floats, depth: int) -> float:
    """The mean divisor of the ACF, which is n without gaps."""
    return float(np.mean(pair_counts(values, depth)[1:] + np.arange(1, depth + 1)))


def _autocorrelations_across_gaps(
    values: Floats, reach: int, depth: int
) -> tuple[Floats, list[Finding]]:
    acf = autocorrelations(values, reach)
    gaps = int(np.count_nonzero(np.isnan(values)))
    if not gaps:
        return acf, []
    opening = f"{gaps:,} of {len(values):,} points {'is' if gaps == 1 else 'are'} missing."
    partials = partial_autocorrelations(acf)
    if np.abs(partials).max() < 1 and pairs_suffice(values, partials[:depth]):
        how = "Each lag uses the pairs of points that are both present, and the bands allow for it."
    else:
        acf = autocorrelations(with_expected_values(values, depth), reach)
        how = (
            "The complete pairs alone would give erratic partials, so for the correlograms each "
            "gap is filled with its expected value given its neighbours."
        )
    notes = [Finding(f"{opening} {how}", "caution" if gaps > len(values) / 5 else "info")]
    unpaired = np.flatnonzero(pair_counts(values, depth) == 0)
    if len(unpaired):
        notes.append(
            Finding(
                f"No two observed points are {unpaired[0]} apart, so the data say nothing about "
                "that lag. Check that the series has the time step that you expect.",
                "caution",
            )
        )
    return acf, notes


def _length_cautions(n: int, lags: int, options: CorrelogramOptions) -> list[Finding]:
    notes = []
    third = max(n // 3, 1)
    if n < ADVISED_POINTS:
        text = (
            f"With only {n} points the correlations are rough: {ADVISED_POINTS} or more is usual."
        )
        notes.append(Finding(text, "caution"))
    if lags > third:
        text = (
            f"Lags past {third}, a third of the {n:,} points (n/3), rest on few pairs: "
            "give them little weight."
        )
        notes.append(Finding(text, "caution", Action(f"Stop at lag {third}", {"lags": third})))
    if (options.iacf_order or 0) > third:
        text = f"An IACF order above {third}, a third of the points, makes the IACF erratic."
        notes.append(
            Finding(text, "caution", Action("Choose the order for me", {"iacf_order": None}))
        )
    return notes
