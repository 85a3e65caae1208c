"""The thin LDQ decomposition Aᵀ = P·L·D·Q, with Q·Qᵀ = I."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.body.constraints import Matrix6, Vector6
from feelbert_ros.core.maths.scalars import TINY


class Factors(Record):
    """The factors, and the work space of the law."""

    rank: int  # r
    gram: Matrix6  # S = AᵀA; spent by the decomposition
    pivots: Annotated[list[int], 6]  # P: the row of Aᵀ taken at each step
    basis: Matrix6  # the r columns of P·L, one to a row
    squares: Vector6  # D²
    normal: Matrix6
    weights: Vector6  # y: the contact wrench is P·L·y
    twist: Vector6


@kernel
def decompose(factors: Factors) -> None:
    """S = AᵀA = P·L·D²·Lᵀ·Pᵀ, each step taking the largest pivot that is left.

    The rank r comes from the table and not from a threshold, so the search for pivots always
    takes 6r − r(r − 1)/2 turns.
    """
    gram, pivots = factors.gram, factors.pivots
    for row in range(6):
        pivots[row] = row
    for step in range(factors.rank):
        best, square = step, TINY
        for candidate in range(step, 6):
            if gram[pivots[candidate]][pivots[candidate]] > square:
                best, square = candidate, gram[pivots[candidate]][pivots[candidate]]
        pivots[step], pivots[best] = pivots[best], pivots[step]
        pivot, column = pivots[step], factors.basis[step]
        factors.squares[step] = square
        for row in range(6):
            column[row] = 0.0
        column[pivot], inverse = 1.0, 1.0 / square
        for left in range(step + 1, 6):
            row = pivots[left]
            column[row] = share = gram[pivot][row] * inverse
            for other in range(6):
                gram[row][other] -= share * gram[pivot][other]


@kernel
def spread_weights(factors: Factors) -> None:
    """Find the `twist` u for which A·u = Qᵀ·D⁻¹·y, the least-norm forces with the wrench P·L·y.

    With L₁ and P₁ the first r rows of L and columns of P, Q = D⁻¹·L₁⁻¹·P₁ᵀ·Aᵀ, and so
    u = P₁·L₁⁻ᵀ·D⁻²·y: one back-substitution.
    """
    twist = factors.twist
    for row in range(6):
        twist[row] = 0.0
    for step in range(factors.rank - 1, -1, -1):
        value = factors.weights[step] / factors.squares[step]
        for later in range(factors.rank - 1, step, -1):
            value -= factors.basis[step][factors.pivots[later]] * twist[factors.pivots[later]]
        twist[factors.pivots[step]] = value
