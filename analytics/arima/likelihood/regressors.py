"""The differenced regressors, checked so that each has an effect that can be estimated."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from analytics.core.arrays import Booleans, Floats
from analytics.core.errors import InputError
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference

MEAN = "mean"
# A regressor repeats the earlier ones if they leave less than this share of its length. It is the
# tolerance of R's `lm`.
_COLLINEAR = 1e-7
# A regressor that differencing shrinks to this share of its size is only rounding error.
_VANISHED = 1e-12


class Redundant(InputError):
    """The effect of the regressor called `name` cannot be estimated."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__(f"The regressor '{name}' {reason}", "regressor")
        self.name = name


def orthonormal_design(
    names: Sequence[str], columns: Sequence[Floats], missing: Booleans, differences: Sequence[int]
) -> tuple[Floats, Floats]:
    """The QR factors of the differenced columns, after a column of ones if `names` has a mean."""
    length = len(missing) - sum(differences)
    if not columns:
        return np.full((length, len(names)), length**-0.5), np.eye(len(names)) * length**0.5
    if missing.any():
        # A regressor's values in the series' gaps cannot help to tell it from the others.
        _factorise(names, [np.where(missing, np.nan, column) for column in columns], differences)
    return _factorise(names, columns, differences)


def _factorise(
    names: Sequence[str], columns: Sequence[Floats], differences: Sequence[int]
) -> tuple[Floats, Floats]:
    design = [difference(interpolate(column), differences) for column in columns]
    ones = len(names) - len(columns)
    # By columns, which is LAPACK's order.
    matrix = np.array([np.ones(len(design[0]))] * ones + design).T
    sizes = np.abs(matrix).max(axis=0)
    for name, column, size in zip(names[ones:], columns, sizes[ones:].tolist(), strict=True):
        if size <= _VANISHED * np.fmax.reduce(np.abs(column)):
            state = "vanishes when it is differenced" if np.nansum(column**2) else "is always zero"
            raise Redundant(
                name,
                f"{state} over the observed values, so its effect cannot be estimated. "
                "Remove it, or widen the range.",
            )
    basis, triangle = linalg.qr(
        matrix / sizes, overwrite_a=True, mode="economic", check_finite=False
    )
    _check_independence(names, triangle / np.linalg.norm(triangle, axis=0), bool(differences))
    return basis, triangle * sizes


def _check_independence(names: Sequence[str], triangle: Floats, differenced: bool) -> None:
    dependent = np.flatnonzero(np.abs(triangle.diagonal()) < _COLLINEAR)
    if not len(dependent):
        return
    last = dependent[0]
    shares = np.abs(np.linalg.solve(triangle[:last, :last], triangle[:last, last]))
    involved = [names[index] for index in np.flatnonzero(shares > 1e-5 * shares.max()).tolist()]
    others = ["the constant" if name == MEAN else f"'{name}'" for name in involved]
    listed = " and ".join(filter(None, (", ".join(others[:-1]), others[-1])))
    raise Redundant(
        names[last],
        f"repeats the information in {listed}"
        f"{' after differencing' if differenced else ''}, so their effects cannot be told apart. "
        "Remove one of them.",
    )
