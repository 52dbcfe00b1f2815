"""The partial pattern as estimated from data, and laid over the sample PACF."""

from dataclasses import dataclass

import numpy as np

from analytics.arima.notation import parse_model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.correlation.correlograms import Correlograms
from analytics.patterns.cepstrum import Order
from analytics.patterns.shapes import Pattern, PatternKind, partial_pattern
from analytics.patterns.structure import Structure, match_structure, seasons_within
from analytics.settings.correlograms import PatternOptions

# Three seasonal partials are the fewest that tell cutting off from fading.
MIN_SEASONS = 3
MAX_SEASONS = 24


@dataclass(frozen=True, eq=False)
class PatternFit:
    """The sample PACF as the regular component's own, plus scaled copies of its pattern.

    Arrays over lags start at lag 1 and are as long as the correlograms.
    """

    period: int
    structure: Structure
    shape: Pattern
    seasonal_partials: Floats
    seasonal_band: Floats
    """The 95% half-width for each seasonal partial."""
    regular_pacf: Floats
    copies: Floats
    """One row for each seasonal partial: the pattern, scaled by it and centred on its lag."""
    unexplained: Floats
    """The sample PACF less the overlay."""

    @property
    def kind(self) -> PatternKind:
        return self.shape.kind

    @property
    def regular(self) -> str:
        """The regular part in the model notation, as the setting of that name takes it."""
        p, q = self.structure.regular.order
        return f"({p},0,{q})"

    @property
    def values(self) -> Floats:
        """The overlay."""
        return self.regular_pacf + self.copies.sum(axis=0)


def estimate_pattern(correlograms: Correlograms, options: PatternOptions) -> PatternFit | None:
    """The overlay, or None without a period or with too few points to reach one."""
    period, lags = correlograms.period, correlograms.lags
    if period is None or not seasons_within(correlograms.depth, period):
        return None
    structure = match_structure(correlograms, _given_order(options.regular))
    available = len(correlograms.long_pacf)
    seasons = min(max(lags // period, MIN_SEASONS), seasons_within(available, period), MAX_SEASONS)
    studied = min(seasons * period + max(period // 2, 2), available)
    reach = max(studied, lags)

    shape = partial_pattern(structure.regular.ar, structure.regular.ma, options.pattern, reach)
    copies = shape.copies(period, seasons, reach)
    design = copies[:, :studied]
    covariance = np.linalg.pinv(design @ design.T, hermitian=True)
    rest = correlograms.long_pacf[:studied] - shape.regular_pacf[:studied]
    partials = np.clip(covariance @ design @ rest, -1, 1)

    scaled = partials[:, None] * copies[:, :lags]
    regular_pacf = shape.regular_pacf[:lags]
    return PatternFit(
        period=period,
        structure=structure,
        shape=shape,
        seasonal_partials=partials,
        seasonal_band=correlograms.band * np.sqrt(np.diag(covariance)),
        regular_pacf=regular_pacf,
        copies=scaled,
        unexplained=correlograms.pacf - regular_pacf - scaled.sum(axis=0),
    )


def _given_order(text: str | None) -> Order | None:
    """Differences in the text are passed over: they are already in the working series."""
    if text is None:
        return None
    try:
        model = parse_model(text)
    except InputError:
        model = None
    if model is not None:
        p, q = model.degree("ar"), model.degree("ma")
        if max(p, q) <= 2 and len(model.names) == p + q:
            return p, q
    raise InputError(
        f"The regular part cannot be '{text[:40]}'. Write it as (p,0,q) with p and q from 0 to 2, "
        "such as (2,0,0), and with no seasonal part.",
        "regular",
        [Action("Choose it for me", {"regular": None})],
    )
