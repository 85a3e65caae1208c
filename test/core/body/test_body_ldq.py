"""The thin LDQ decomposition, against dense numpy."""

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.body import ldq

from support.bodies import PATTERNS, constraint_matrix, posed


@pytest.mark.parametrize("pattern", PATTERNS)
def test_ldq_factors_the_constraint_matrix(go2, pattern):
    state = posed(go2, Config.paper(), pattern)
    factors, matrix = state.manager.factors, constraint_matrix(state)
    rank = factors.rank
    assert rank == np.linalg.matrix_rank(matrix)
    basis, diagonal = np.array(factors.basis)[:rank].T, np.sqrt(factors.squares[:rank])
    lower = basis[factors.pivots]
    assert np.triu(lower) == pytest.approx(np.eye(6, rank))
    assert (np.diff(diagonal) <= 1e-12).all()
    rows = np.zeros((rank, 12))
    for row in range(rank):
        factors.weights[:] = np.eye(6)[row] * diagonal[row]
        ldq.spread_weights(factors)
        rows[row] = matrix @ factors.twist
    assert rows @ rows.T == pytest.approx(np.eye(rank), abs=1e-9)
    assert basis * diagonal @ rows == pytest.approx(matrix.T, abs=1e-9)
