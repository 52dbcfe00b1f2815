"""The shapes of the ACF and PACF at the first lags, described as they are drawn."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.advice.interpretation.wording import orders_at
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.formatting import name_lags
from analytics.correlation.correlograms import Correlograms
from analytics.patterns.cepstrum import name_order

# These are judgements, with no tuning on record.

# The lags whose shape is described.
FIRST_LAGS = 10
# The last lag after which a correlogram is said to cut off.
LONGEST_CUT = 4
# The height, in bands, up to which a later spike does not spoil a cut-off. Among ten lags, chance
# often lifts one this far.
_SLIGHT = 1.4
# The fewest lags in a row that make a tail.
_TAIL = 3
# The least height of a swing that looks like part of a wave.
_LOBE = 0.15


@dataclass(frozen=True)
class Shape:
    """The shape of a correlogram's first lags, of which `lags` are outside the band.

    A "cut" is a `run` of them from lag 1, with at most one slight spike later.
    """

    kind: Literal["flat", "cut", "spikes", "wave", "tail", "alternating"]
    lags: tuple[int, ...]
    run: int = 0

    @property
    def fades(self) -> bool:
        return self.kind in ("wave", "tail", "alternating")

    def __str__(self) -> str:
        if self.kind == "cut":
            text = f"cuts off after lag {self.run}"
            if len(self.lags) > self.run:
                text += f" (but for a slight spike at lag {self.lags[-1]})"
            return text
        if self.kind == "spikes":
            return f"stands out at {name_lags(self.lags)}"
        return {
            "flat": "stays within its band",
            "wave": "swings in a damped wave",
            "tail": "tails off",
            "alternating": "tails off with alternating signs",
        }[self.kind]


def shape_of(values: Floats, band: Floats | float, window: int) -> Shape:
    """Classify the shape of a correlogram's first `window` lags."""
    heights = (np.abs(values) / band)[:window]
    outside = heights > 1
    lags = tuple((np.flatnonzero(outside) + 1).tolist())
    run = int(np.argmin(np.append(outside, False)))
    sizes, head = np.abs(values[:window]), values[: min(max(run, _TAIL), window)]
    # A tail also ends in the band, but it slides in where a cut-off drops.
    drops = 0 < run < window and (run == 1 or sizes[run] < sizes[run - 1] / 2)
    cut = drops and run <= LONGEST_CUT and len(lags) <= run + 1 and heights[run:].max() < _SLIGHT
    slides = run >= _TAIL and (np.diff(sizes[:run]) < 0).all()
    if len(head) >= _TAIL and run >= 2 and np.abs(head).argmax() == 0 and (slides or not cut):
        signs = np.sign(head)
        if (signs == signs[0]).all():
            return Shape("tail", lags)
        if (signs[1:] == -signs[:-1]).all():
            return Shape("alternating", lags)
    return Shape("cut" if cut else "spikes" if lags else "flat", lags, run)


def is_damped_wave(acf: Floats, band: Floats) -> bool:
    """Whether the ACF goes well above the band, below it, and less far above it again."""
    clear = np.abs(acf) > np.maximum(band, _LOBE)
    lobes = np.split(np.arange(len(acf)), np.flatnonzero(np.diff(np.sign(acf))) + 1)[:3]
    return bool(
        len(lobes) == 3
        and lobes[1][0] < FIRST_LAGS
        and all(clear[lobe].any() for lobe in lobes)
        and min(len(lobes[1]), len(lobes[2])) > 1
        and acf[0] > acf[lobes[2]].max() > 0
    )


def read_first_lags(sample: Correlograms, model: Model | None) -> Finding:
    """Describe the ACF and PACF short of the season's echoes, and say if `model` follows."""
    window = min(FIRST_LAGS, sample.lags)
    lags = [lag for factor in model.factors for lag in factor.lags] if model else []
    if sample.period and sample.period in lags:
        window = min(window, max(2 * sample.period // 3, 1))
    acf, pacf = (
        shape_of(sample.acf, sample.acf_band, window),
        shape_of(sample.pacf, sample.band, window),
    )
    if acf.lags[1:] and is_damped_wave(sample.acf, sample.acf_band):
        acf = Shape("wave", acf.lags)
    if not acf.lags and not pacf.lags:
        seen = "nothing stands out in the ACF or the PACF"
    elif len(acf.lags) == len(pacf.lags) == window > 1 and not (acf.fades or pacf.fades):
        seen = "every lag stands out, in both the ACF and the PACF"
    elif acf.lags == pacf.lags and not (acf.fades or pacf.fades):
        verb = "stand" if acf.lags[1:] else "stands"
        seen = f"only {name_lags(acf.lags)} {verb} out, in both the ACF and the PACF"
    elif acf.kind == pacf.kind == "cut":
        seen = (
            f"the ACF stands out at {name_lags(acf.lags)}, and the PACF at {name_lags(pacf.lags)}"
        )
    else:
        seen = f"the ACF {acf}, and the PACF {pacf}"
    text = f"Up to lag {window}, {seen}."
    if acf.kind == "wave":
        text = f"The ACF {acf}, and up to lag {window} the PACF {pacf}."
    elif acf.kind == pacf.kind == "tail":
        text = f"Up to lag {window}, the ACF and the PACF both tail off."
    order = orders_at(model, 1) or (0, 0)
    if acf.fades and pacf.fades and all(order):
        text += " That is the mark of AR and MA terms together."
    elif (pacf.kind == "cut" and acf.fades and order == (pacf.run, 0)) or (
        acf.kind == "cut" and pacf.fades and order == (0, acf.run)
    ):
        text += f" That is the mark of an {name_order(order)}."
    return Finding(text)
