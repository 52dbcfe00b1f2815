"""Work on a long series is done once, whichever decision asks for it."""

from collections.abc import Callable, Mapping, Sequence, Sized
from functools import partial, wraps
from typing import Concatenate, ParamSpec, TypeVar

from analytics.arima.fitting import Fit, Method, fit
from analytics.arima.model import Model
from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.cache import fingerprint, recall

P = ParamSpec("P")
T = TypeVar("T")

# Almost two years of days, and more than most monthly series have. Set by judgement.
_LONG = 700


def is_long(values: Sized) -> bool:
    """Whether a series is so long that its fits are worth keeping, and its trials worth cutting."""
    return len(values) >= _LONG


def once_if_long(
    function: Callable[Concatenate[Floats, P], T],
) -> Callable[Concatenate[Floats, P], T]:
    """Keep the results of a pure function of a long series, under its arguments' contents."""

    @wraps(function)
    def remembered(values: Floats, /, *args: P.args, **kwargs: P.kwargs) -> T:
        compute = partial(function, values, *args, **kwargs)
        if not is_long(values):
            return compute()
        return recall((function, fingerprint((values, args, kwargs))), compute)

    return remembered


def shared_fit(
    values: Floats,
    model: Model,
    *,
    constant: bool | None = None,
    method: Method = "ml",
    fixed: Mapping[str, float] | None = None,
    regressors: Mapping[str, Floats] | None = None,
    transfers: Sequence[Transfer] = (),
    start: Mapping[str, float] | None = None,
    rough: bool = False,
) -> Fit:
    """As `fit`, but a long series is not fitted again in the same way, and only it is `rough`."""
    if constant is None and not fixed:
        constant = not model.differences
    return once_if_long(fit)(
        values,
        model,
        constant=constant,
        method=method,
        fixed=fixed or {},
        regressors=regressors or {},
        transfers=transfers,
        start=start,
        rough=rough and is_long(values),
    )
