"""Contact sensors, believed only while they agree with the gait."""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.ports import CONTACT_IGNORED
from feelbert_ros.core.state import Leg, Sense, State

SETTLING = 0.025  # seconds of stance after which a foot without a sensor counts as planted
IMPACT = 0.015  # and the same with one, where an accelerometer can bridge the gap
UNFELT = 0.5  # swing times of stance without contact, after which the sensor is doubted
REPORTED = 0.5  # seconds of the same, after which the user is told


@kernel
def sensor_trusted(state: State, sense: Sense) -> bool:
    return state.inputs.has_contacts and sense.unfelt < UNFELT * state.tuning.swing_time


@kernel
def read_contact(state: State, leg: Leg, dt: float) -> None:
    """Track one sensor against the schedule, and decide whether its foot is planted."""
    sense, foot, sensed = leg.sense, leg.foot, state.inputs.has_contacts
    was_touching = sense.touching
    sense.touching = sensed and state.inputs.contacts[leg.index] > 0.0
    if foot.swinging:
        if sense.stance_time > 0.0:
            sense.stuck_swings += 1
            sense.has_lifted = False
        sense.stance_time = 0.0
        if not sense.touching:
            sense.has_lifted = True
            sense.stuck_swings = 0
    else:
        sense.stance_time += dt
        sense.unfelt = 0.0 if sense.touching else sense.unfelt + dt
    if sensor_trusted(state, sense) and sense.stuck_swings == 0:
        settled = sense.stance_time > (IMPACT if state.attitude.valid else 0.0)
        sense.planted = sense.touching and was_touching and settled
    else:
        sense.planted = sense.stance_time > SETTLING
    if (
        sensed
        and state.policies.latched_feet
        and (sense.unfelt > REPORTED or sense.stuck_swings > 3)
    ):
        state.outputs.warnings |= CONTACT_IGNORED << leg.index
