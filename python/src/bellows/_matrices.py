"""Reads NumPy and SciPy matrices. Only a caller who has one gets here, and so has NumPy."""

import sys
from array import array
from typing import Any

from . import _wire
from ._errors import InputError, warn
from ._numbered import EDGES, ROWS, Numbered, structure


def is_matrix(graph: object) -> bool:
    numpy, sparse = sys.modules.get("numpy"), sys.modules.get("scipy.sparse")
    return (numpy is not None and isinstance(graph, numpy.ndarray)) or (
        sparse is not None and sparse.issparse(graph)
    )


def adjacency(matrix: Any) -> Numbered:
    """Takes every entry but 0 for an edge."""
    import numpy as np

    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but has the shape {matrix.shape}; give a list "
            "of edges as matrix.tolist(), and the rows of a set packing as bellows.Rows(matrix)"
        )
    count = matrix.shape[0]
    rows, columns, _ = _entries(matrix)
    upper, lower = rows < columns, rows > columns
    above = rows[upper] * count + columns[upper]
    below = np.sort(columns[lower] * count + rows[lower])
    if not np.array_equal(above, below):
        one_sided = np.setxor1d(above, below)
        u, v = divmod(int(one_sided[0]), count)
        warn(
            f"the matrix is not symmetric, as between {u} and {v} ({len(one_sided)} pairs in "
            "all); an entry on either side counts as an edge"
        )
        above = np.union1d(above, below)
    ends = np.column_stack(np.divmod(above, max(count, 1)))
    return Numbered(
        range(count),
        structure(count, EDGES, _wire.ints(()), _ints(ends)),
        loops=rows[rows == columns].tolist(),
    )


def packing(matrix: Any) -> Numbered:
    """Takes each row for a constraint, and each column for a vertex."""
    import numpy as np

    if matrix.ndim != 2:
        raise InputError(f"a matrix of rows needs two dimensions, not the shape {matrix.shape}")
    rows, columns, values = _entries(matrix)
    for i in np.flatnonzero(values != 1)[:1]:
        raise InputError(
            f"a set packing has entries of 0 and 1, but row {rows[i]} has {values[i]} in column "
            f"{columns[i]}; give rows that list their vertices as matrix.tolist()"
        )
    count = matrix.shape[1]
    return Numbered(range(count), structure(count, ROWS, _ints(np.bincount(rows)), _ints(columns)))


def _entries(matrix: Any) -> tuple[Any, Any, Any]:
    """Returns the rows, columns and values of all entries but 0, row by row."""
    import numpy as np

    if matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold real numbers, not {matrix.dtype}")
    if isinstance(matrix, np.ndarray):
        if hasattr(matrix, "mask"):
            raise InputError("a masked entry may or may not be an edge; give matrix.filled(0)")
        dense = np.asarray(matrix)
        rows, columns = np.nonzero(dense)
        values = dense[rows, columns]
    else:
        sparse = matrix.tocsr(copy=True)
        sparse.sum_duplicates()
        zeros = np.count_nonzero(sparse.data == 0)
        # Blocks are padded with zeros that nobody has put there.
        if zeros and matrix.format != "bsr":
            warn(
                f"the matrix stores {zeros} zeros, which count as no entry; "
                "matrix.eliminate_zeros() removes them"
            )
        sparse.eliminate_zeros()
        sparse = sparse.tocoo()
        rows, columns, values = sparse.row, sparse.col, sparse.data
    for i in np.flatnonzero(~np.isfinite(values))[:1]:
        raise InputError(f"the matrix has {values[i]} in row {rows[i]} and column {columns[i]}")
    return rows.astype(np.int64), columns.astype(np.int64), values


def _ints(values: Any) -> bytes:
    return _wire.packed(array("i", values.astype("i").tobytes()))
