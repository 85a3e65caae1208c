"""How the estimate reaches the model, and through it the law and the footholds."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.estimate.ground import Ground
from feelbert_ros.core.estimate.state_estimator import Estimate
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.maths.rotations import rates_of, turn_of
from feelbert_ros.core.maths.vectors import UP, flat
from feelbert_ros.core.model.body import Body, orient


class Correction(Parameters):
    """The delay is the time from a reading to the torque that answers it."""

    bandwidth: float = tuned("1", 0.2, 3.0, "over it: the most damping of the law", off=math.inf)
    drift_rate: float = tuned("1/s", 0.3, 6.0, "at which a blind plan follows", off=0.0)


@kernel
def adopt_estimate(body: Body, feet: Feet, estimate: Estimate, foot_radius: float) -> None:
    """When balancing, the model is the measured body, on its measured stance feet.

    It is not predicted over the loop's delay: the joints' springs would then undo their damping.
    """
    body.position, body.velocity = estimate.position, estimate.velocity
    body.rates = rates_of(estimate.rotation, estimate.spin)
    orient(body, estimate.angles)
    for foot, felt in zip(feet, estimate.feet):
        if not foot.swinging:
            foot.position = estimate.position + felt.arm - foot_radius * UP


@kernel
def drift_with_estimate(
    body: Body, feet: Feet, ground: Ground, estimate: Estimate, gait: Gait, dt: float
) -> None:
    """Otherwise the whole plan slides over the ground, towards where the robot really is.

    That moves no joint, so stiff servos never chase their own delayed readings. But the
    reference stays behind, and the law and the footholds then make up the ground that was lost.
    A creep has a whole cycle for that: any quicker, it would feed the ringing of its legs.
    """
    share = min(1.0, (1.0 / gait.period if gait.tuning.creeps else Correction.drift_rate) * dt)
    yaw = share * (estimate.angles.yaw - body.angles.yaw)
    turn, before = turn_of(yaw), body.position
    after = before + share * flat(estimate.position - before)
    for foot in feet:
        foot.position = after + turn @ (foot.position - before)
        foot.start = after + turn @ (foot.start - before)
        foot.target = after + turn @ (foot.target - before)
    ground.point = after + turn @ (ground.point - before)
    body.position = after
    orient(body, body.angles + yaw * UP)
