"""A positive definite matrix of blocks that touch only their neighbours."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotri, dpotrs

from analytics.core.arrays import Floats


def cholesky(matrix: Floats) -> tuple[Floats, float]:
    """The upper triangular factor and the log determinant."""
    factor, failed = dpotrf(matrix.T)
    if failed:
        raise np.linalg.LinAlgError("The matrix is not positive definite.")
    return factor, 2 * float(np.log(factor.diagonal()).sum())


def inverse_from(factor: Floats) -> Floats:
    """The inverse of a matrix, from its Cholesky factor."""
    upper = dpotri(factor)[0]
    whole = upper + upper.T
    np.fill_diagonal(whole, upper.diagonal())
    return whole.T


class BlockTridiagonal:
    """Factorised from the blocks on its diagonal and those just above them."""

    def __init__(self, diagonal: Sequence[Floats], above: Sequence[Floats]) -> None:
        edges = np.cumsum([0, *map(len, diagonal)]).tolist()
        self._rows = [slice(*ends) for ends in pairwise(edges)]
        self._factors: list[Floats] = []
        self._gains: list[Floats] = []
        self.log_determinant = 0.0
        for at, block in enumerate(diagonal):
            if at:
                self._gains.append(dpotrs(self._factors[-1], above[at - 1])[0])
                block = block - above[at - 1].T @ self._gains[-1]
            factor, log_determinant = cholesky(block)
            self._factors.append(factor)
            self.log_determinant += log_determinant

    def solve(self, right: Floats) -> Floats:
        """The solution for each column of `right`."""
        solution, neighbours = right.copy(), list(pairwise(self._rows))
        for gain, (before, after) in zip(self._gains, neighbours, strict=True):
            solution[after] -= gain.T @ solution[before]
        for factor, rows in zip(self._factors, self._rows, strict=True):
            solution[rows] = dpotrs(factor, solution[rows])[0]
        for gain, (before, after) in zip(self._gains[::-1], neighbours[::-1], strict=True):
            solution[before] -= gain @ solution[after]
        return solution

    def inverse_blocks(self) -> tuple[list[Floats], list[Floats]]:
        """The inverse's blocks on the diagonal and just above it (Takahashi and others 1973)."""
        diagonal, above = [inverse_from(self._factors[-1])], []
        for factor, gain in zip(self._factors[-2::-1], self._gains[::-1], strict=True):
            above.append(-(gain @ diagonal[-1]))
            diagonal.append(inverse_from(factor) - above[-1] @ gain.T)
        return diagonal[::-1], above[::-1]
