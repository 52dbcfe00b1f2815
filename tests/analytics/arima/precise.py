"""Standard errors by another way than the product's: Durbin-Levinson, in 50 digits."""

from decimal import Decimal, localcontext
from itertools import combinations_with_replacement

import numpy as np

STEP = Decimal("1e-12")


def standard_errors(values, coefficients, period=12):
    """Those of a complete, stationary series' mean and ARMA coefficients, by the exact Hessian."""
    with localcontext(prec=50):
        y, names = np.array([*map(Decimal, values)]), list(coefficients)
        point = np.array([Decimal(coefficients[name]) for name in names])
        steps = np.eye(len(names), dtype=int).astype(object) * STEP

        def at(move):
            return _deviance(y, dict(zip(names, point + move, strict=True)), period)

        centre = at(0)
        bends = {
            (i, j): at(steps[i] + steps[j]) - 2 * centre + at(-steps[i] - steps[j])
            for i, j in combinations_with_replacement(range(len(names)), 2)
        }
        hessian = np.empty((len(names),) * 2, object)
        for (i, j), bend in bends.items():
            mixed = (bend - (bends[i, i] + bends[j, j]) / 4) / 2
            hessian[i, j] = hessian[j, i] = mixed / STEP**2
        variances = _solved(hessian / 2, steps / STEP).diagonal().astype(float)
    return dict(zip(names, np.sqrt(variances), strict=True))


def _deviance(y, named, period):
    ar, ma = (
        np.convolve(_factor(named, kind, 1, sign), _factor(named, f"s{kind}", period, sign))
        for kind, sign in (("ar", -1), ("ma", 1))
    )
    gamma, y = _autocovariances(ar, ma, len(y)), y - named.get("mean", 0)
    phi, variance, squares, determinant = np.zeros(0, object), gamma[0], 0, 1
    for t in range(len(y)):
        squares += (y[t] - phi @ y[:t][::-1]) ** 2 / variance
        determinant *= variance
        partial = (gamma[t + 1] - phi @ gamma[1 : t + 1][::-1]) / variance
        phi, variance = np.append(phi - partial * phi[::-1], partial), variance * (1 - partial**2)
    return len(y) * squares.ln() + determinant.ln()


def _factor(named, prefix, step, sign):
    own = {int(x[len(prefix) :]): v for x, v in named.items() if x.rstrip("0123456789") == prefix}
    terms = np.full(step * max(own, default=0) + 1, Decimal(0))
    terms[0] += 1
    for power, value in own.items():
        terms[step * power] = sign * value
    return terms


def _autocovariances(ar, ma, lags):
    p, q, psi = len(ar) - 1, len(ma) - 1, []
    for j in range(q + 1):
        psi.append(ma[j] - sum(ar[i] * psi[j - i] for i in range(1, min(j, p) + 1)))
    right = [
        sum((ma[j] * psi[j - k] for j in range(k, q + 1)), Decimal(0)) for k in range(lags + 1)
    ]
    left = np.full((p + 1, p + 1), Decimal(0))
    for k in range(p + 1):
        for i in range(p + 1):
            left[k, abs(k - i)] += ar[i]
    gamma = list(_solved(left, np.array(right[: p + 1])[:, None])[:, 0])
    for k in range(p + 1, lags + 1):
        gamma.append(right[k] - sum(ar[i] * gamma[k - i] for i in range(1, p + 1)))
    return np.array(gamma)


def _solved(left, right):
    rows = np.hstack([left, right])
    for i in range(len(rows)):
        best = i + np.abs(rows[i:, i]).argmax()
        rows[[i, best]] = rows[[best, i]]
        pivot = rows[i] / rows[i, i]
        rows -= np.outer(rows[:, i], pivot)
        rows[i] = pivot
    return rows[:, len(rows) :]
