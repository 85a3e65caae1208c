"""The Body Manager: constraints, decomposition, law and model, joined up."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.body.constraints import Supports, build_constraints
from feelbert_ros.core.body.forces import share_wrench
from feelbert_ros.core.body.law import Law, attainable_wrench, wanted_acceleration
from feelbert_ros.core.body.ldq import Factors, decompose
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.vectors import NOTHING, ZERO, Mat3, Spatial
from feelbert_ros.core.model.body import Body, acceleration_under, integrate, wrench_for
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference


class BodyManager(Record):
    law: Law
    supports: Supports
    factors: Factors


@kernel
def move_body(
    manager: BodyManager,
    body: Body,
    reference: Reference,
    feet: Feet,
    shapes: Shapes,
    trunk: Trunk,
    style: Style,
    outside: Spatial,
    dt: float,
) -> None:
    """Find the wrench and the forces for this tick, and advance the model under them.

    They make up for the `outside` wrench. The model lets feet pull on the ground. When it
    balances, a foot that would have to is left out and the same law is applied again, but never
    to fewer than two feet.
    """
    law, supports, factors = manager.law, manager.supports, manager.factors
    acceleration = wanted_acceleration(law, body, reference, style, dt)
    if style.glides:
        integrate(body, acceleration, dt)
        return
    recoil = _recoil(feet, shapes, body.rotation) - outside if style.balances else NOTHING
    wanted = wrench = wrench_for(trunk, body, acceleration) + recoil
    friction = law.friction * min(law.grip, 1.0 - style.slack_grip)
    for leg in range(4):
        supports[leg].arm = feet[leg].position - body.position
        supports[leg].bearing = feet[leg].grounded
    for _ in range(3 if style.balances else 1):
        factors.rank = build_constraints(factors.gram, supports)
        decompose(factors)
        wrench = attainable_wrench(factors, wanted, trunk, body.rotation, law.drift_cost)
        puller = share_wrench(supports, factors, friction)
        if puller < 0 or factors.rank < 6:
            break
        supports[puller].bearing = False
    integrate(body, acceleration_under(trunk, body, wrench - recoil), dt)


@kernel
def _recoil(feet: Feet, shapes: Shapes, rotation: Mat3) -> Spatial:
    """The wrench that swinging the legs takes."""
    force = moment = ZERO
    for leg in range(4):
        if feet[leg].swinging:
            acceleration = rotation.T @ feet[leg].acceleration
            force += shapes[leg].recoil_force @ acceleration
            moment += shapes[leg].recoil_moment @ acceleration
    return Spatial(rotation @ force, rotation @ moment)
