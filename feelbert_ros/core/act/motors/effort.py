"""Motors that take a torque alone. The impedance law is closed here, once a tick."""

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.core.act.joints import Demand, torque_of
from feelbert_ros.core.act.motors.kind import MotorKind, Pace, stay, steer_straight
from feelbert_ros.core.maths.vectors import ZERO
from feelbert_ros.core.sense.joints import Reading

RECENT, BRIDGED = 0.009, 0.035  # seconds without a reading, for which gains and feed-forward go on


@formula
def _deliver(demand: Demand, reading: Reading, age: float) -> Demand:
    """Gains on an old reading would be a torque that nothing checks, so then there are none."""
    torque = demand.effort if age <= BRIDGED else ZERO
    if age <= RECENT:
        torque = torque_of(demand, reading)
    return Demand(demand.velocity, demand.position, torque, ZERO, ZERO)


EFFORT = MotorKind(
    name="effort",
    pace=Pace(1.0, 0.55, 0.5, 0.31, 0.2, 0.35, 0.135, 0.87, 13.0),
    takes_torque=True,
    catch_up=stay,
    steer=steer_straight,
    deliver=_deliver,
    closed_by_tick=True,
)
