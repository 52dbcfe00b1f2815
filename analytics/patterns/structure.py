"""Which regular and seasonal components best match the correlograms, before any fit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analytics.core.arrays import Floats
from analytics.core.polynomials import impulse_response
from analytics.correlation.acf import ar_polynomial
from analytics.correlation.correlograms import Correlograms
from analytics.patterns.cepstrum import Component, Order, ar_cepstrum, fit_components
from analytics.patterns.waves import swings_steadily, wave_height

REGULAR_ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1), (2, 1), (1, 2), (2, 2))
SEASONAL_ORDERS = ((1, 0), (0, 1), (2, 0), (0, 2), (1, 1))
SECOND_ORDERS = ((1, 0), (0, 1), (1, 1))
NOTHING = Component((0, 0), np.zeros(4))

# The cepstral lags to which a regular component is fitted. A judgement: it has faded by then.
REGULAR_LAGS = 40
# An order is tried only with this many points for each coefficient: the usual rule of thumb.
POINTS_PER_COEFFICIENT = 10
# The least deviance that each seasonal coefficient must gain. BIC's log n is too lenient with a
# short series, and chance passes this about 2% of the time.
SEASONAL_THRESHOLD = 5.5
# A BIC this close to the best is a near tie. A judgement, a little over Kass and Raftery's 2.
CLOSE = 2.5
# A season must beat the autoregressions up to this order, as well as the regular orders above.
LONGEST_PLAIN = 5
# The t statistic that shows a seasonal wave. Chance passes it about once in 2,000 series.
WAVE_THRESHOLD = 3.3


@dataclass(frozen=True, eq=False)
class Structure:
    """The components that best match the correlograms, with any order that is nearly as good."""

    regular: Component
    seasonal: Component
    """The seasonal component, of order (0, 0) where there is no seasonal evidence."""
    bic: float
    """The BIC, on the scale of `VarianceProfile.criterion` so that it compares with any AR's."""
    regular_rival: Component | None = None
    seasonal_rival: Component | None = None
    wave: bool = False
    """Whether the season is a smooth wave, which spreads over all lags and leaves no pattern."""
    second: Component = NOTHING
    """The component at the second period, of order (0, 0) without one or evidence for it."""


def match_structure(correlograms: Correlograms, regular: Order | None = None) -> Structure:
    """Estimate the components together, choosing their orders by BIC.

    A second season is fitted to what the other two leave, and they are matched again with it
    taken out. The three must beat the two.
    """
    sample, period = _LongAutoregression.of(correlograms), correlograms.second_period
    pair = _match_pair(sample, correlograms, regular)
    if period is None or not (seasons := seasons_within(correlograms.depth, period)):
        return pair
    orders = [order for order in SECOND_ORDERS if sum(order) <= seasons]

    def second_beside(others: Structure) -> Component:
        rest = sample.less(others.regular, others.seasonal)[period - 1 :: period]
        return min(
            fit_components(orders, rest[:seasons]),
            key=lambda c: sample.without(c, period).bic(others.regular, others.seasonal),
        )

    nested = pair
    for _ in range(2):
        inner = sample.without(second_beside(nested), period)
        nested = _match_pair(inner, correlograms, regular)
    gain = pair.bic - nested.bic + sample.penalty * nested.second.size
    return nested if gain / inner.misfit(nested, period) > sample.threshold(nested.second) else pair


def _match_pair(
    sample: "_LongAutoregression", correlograms: Correlograms, regular: Order | None
) -> Structure:
    """Choose and fit the regular and the seasonal component.

    The regular one is first fitted with the seasonal lags left free. Each is then fitted to what
    the other leaves, and the pair must beat the best model without a season.
    """
    affordable = max(correlograms.n // POINTS_PER_COEFFICIENT, 1)
    orders = [regular] if regular else [o for o in REGULAR_ORDERS if sum(o) <= affordable]
    target = sample.cepstrum[:REGULAR_LAGS]
    if not sample.seasons:
        return sample.choose_regular(fit_components(orders, target), NOTHING)

    weights = np.ones((2 * len(orders), len(target)))
    weights[len(orders) :, sample.seasonal_lags] = 0
    fitted = fit_components([*orders, *orders], target, weights)
    plain = sample.choose_regular(fitted[: len(orders)], NOTHING)
    first = min(fitted[len(orders) :], key=sample.bic_between_seasons)

    candidates = fit_components(
        [order for order in SEASONAL_ORDERS if sum(order) <= min(sample.seasons, affordable)],
        sample.less(first, NOTHING)[sample.seasonal_lags],
    )
    seasonal, rival, _ = _best_two(candidates, [sample.bic(first, c) for c in candidates])
    target = sample.less(NOTHING, seasonal)[:REGULAR_LAGS]
    joint = sample.choose_regular(fit_components(orders, target), seasonal)

    longer = correlograms.profile.criterion(sample.penalty)[: min(sample.period, LONGEST_PLAIN + 1)]
    gain = min(plain.bic, longer.min()) - joint.bic + sample.penalty * seasonal.size
    threshold = sample.threshold(seasonal)
    evidence = gain / sample.misfit(joint, sample.period) - threshold
    height = wave_height(sample.less(plain.regular, NOTHING), sample.period, sample.n)
    wave = height > WAVE_THRESHOLD or swings_steadily(correlograms)
    if evidence > 0 or (wave and gain > threshold):
        return replace(joint, seasonal_rival=rival)
    return replace(plain, wave=wave)


@dataclass(frozen=True, eq=False)
class _LongAutoregression:
    """The series as its long autoregression describes it. Nothing here grows with n."""

    n: float
    period: int
    seasons: int
    cepstrum: Floats
    psi: Floats
    variance: float
    second: Component = NOTHING
    """The second season's component, already taken out of the cepstrum and the psi weights."""

    @classmethod
    def of(cls, correlograms: Correlograms) -> "_LongAutoregression":
        depth, period = correlograms.depth, correlograms.period
        ar = ar_polynomial(correlograms.long_pacf[:depth])
        return cls(
            n=correlograms.effective_n,
            period=period or 1,
            seasons=seasons_within(depth, period),
            cepstrum=ar_cepstrum(ar),
            psi=impulse_response(np.ones(1), ar, 3 * depth),
            variance=float(correlograms.profile.variances[-1]),
        )

    @property
    def penalty(self) -> float:
        return float(np.log(self.n))

    @property
    def seasonal_lags(self) -> slice:
        return slice(self.period - 1, self.seasons * self.period, self.period)

    def threshold(self, seasonal: Component) -> float:
        return max(self.penalty, SEASONAL_THRESHOLD) * seasonal.size

    def without(self, second: Component, period: int) -> "_LongAutoregression":
        """The series as it would be after the filter of a second season."""
        cepstrum = self.cepstrum.copy()
        cepstrum[period - 1 :: period] -= second.cepstrum(len(cepstrum) // period)
        psi = scipy.signal.lfilter(*second.at_period(period), self.psi)
        return replace(self, cepstrum=cepstrum, psi=psi, second=second)

    def less(self, regular: Component, seasonal: Component) -> Floats:
        """The cepstrum that the two components leave."""
        rest = self.cepstrum - regular.cepstrum(len(self.cepstrum))
        rest[self.seasonal_lags] -= seasonal.cepstrum(self.seasons)
        return rest

    def bic_between_seasons(self, regular: Component) -> float:
        rest = self.less(regular, NOTHING)
        rest[self.seasonal_lags] = 0
        return float(self.n * rest @ rest + self.penalty * regular.size)

    def bic(self, regular: Component, seasonal: Component) -> float:
        """The components' BIC, with the residual variance from filtering the psi weights."""
        errors = scipy.signal.lfilter(regular.ar, regular.ma, self.psi)
        if seasonal.size:
            seasons = errors[: len(errors) - len(errors) % self.period].reshape(-1, self.period)
            errors = scipy.signal.lfilter(seasonal.ar, seasonal.ma, seasons, axis=0).ravel()
        deviance = self.n * np.log(self.variance * (errors @ errors))
        return float(deviance + self.penalty * (regular.size + seasonal.size + self.second.size))

    def choose_regular(self, candidates: Sequence[Component], seasonal: Component) -> Structure:
        best, rival, bic = _best_two(candidates, [self.bic(c, seasonal) for c in candidates])
        return Structure(best, seasonal, bic, rival, second=self.second)

    def misfit(self, structure: Structure, period: int) -> float:
        """The residual cepstrum's mean square about the first season, over 1/n, and at least 1.

        In a long series, whatever the regular component misses is significant at every lag, the
        seasonal ones among them. A season has to stand out from that.
        """
        rest = self.less(structure.regular, structure.seasonal)
        return max(1.0, float(self.n * np.mean(rest[period // 2 : 2 * period + 4] ** 2)))


def seasons_within(lags: int, period: int | None) -> int:
    """How many seasonal lags lie within `lags`, with the two after each that its pattern needs."""
    return max(lags - 2, 0) // period if period else 0


def _best_two(
    candidates: Sequence[Component], bics: Sequence[float]
) -> tuple[Component, Component | None, float]:
    best, *others = np.argsort(bics, kind="stable").tolist()
    rival = candidates[others[0]] if others and bics[others[0]] - bics[best] < CLOSE else None
    return candidates[best], rival, bics[best]
