"""AᵀA and its rank, against the paper's A."""

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.body import constraints

from support.bodies import PATTERNS, constraint_matrix, posed


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_gram_matrix_and_the_rank_are_those_of_a(go2, pattern):
    state = posed(go2, Config.paper(), pattern)
    gram, matrix = state.manager.factors.gram, constraint_matrix(state)
    rank = constraints.build_constraints(gram, state.manager.supports)
    assert rank == np.linalg.matrix_rank(matrix)
    assert np.array(gram) == pytest.approx(matrix.T @ matrix)
