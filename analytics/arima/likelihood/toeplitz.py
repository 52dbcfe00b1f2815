"""Square Toeplitz matrices, and the transposes of the maps that build them.

SciPy's `toeplitz` takes longer than the products that these small matrices enter.
"""

import numpy as np

from analytics.core.arrays import Floats


def lower(column: Floats) -> Floats:
    """The lower triangular Toeplitz matrix with this first column."""
    return _from_diagonals(np.concatenate((np.zeros(len(column) - 1), column)))


def symmetric(column: Floats) -> Floats:
    """The symmetric Toeplitz matrix with this first column."""
    return _from_diagonals(np.concatenate((column[:0:-1], column)))


def hankel(column: Floats) -> Floats:
    """The Hankel matrix with this first column, and zeros below the antidiagonal."""
    return lower(column[::-1])[::-1]


def lower_diagonals(matrix: Floats) -> Floats:
    """A view whose row k holds the k-th subdiagonal, followed by zeros."""
    size = len(matrix)
    padded = np.zeros((2 * size, size))
    padded[:size] = matrix
    row, item = padded.strides
    return np.ndarray((size, size), float, padded, strides=(row, row + item))


def diagonal_sums(matrix: Floats) -> Floats:
    """The sums of the main diagonal and of each one below it."""
    return np.add.reduce(lower_diagonals(matrix), axis=1)


def accumulated(matrix: Floats) -> Floats:
    """The running sums down each diagonal of a square matrix."""
    size = len(matrix)
    # With the rows laid in lines that are one longer, each diagonal is a column.
    lines = np.zeros((size + 1, 2 * size + 1))
    rows = lines.ravel()[: 2 * size * size].reshape(size, 2 * size)[:, size:]
    rows[:] = matrix
    np.cumsum(lines, axis=0, out=lines)
    return rows.copy()


def _from_diagonals(diagonals: Floats) -> Floats:
    size, item = (len(diagonals) + 1) // 2, diagonals.itemsize
    return np.ndarray((size, size), float, diagonals, (size - 1) * item, (item, -item)).copy()
