"""The figures from which the first state is made, for a robot of any size."""

from feelbert_ros.compiler.parameters import Parameters, tuned


class Proportions(Parameters):
    """Of the default gait."""

    high_step: float = tuned("L", 0.3, 0.7, "on the roughest ground")
    high_lift: float = tuned("1", 0.3, 0.8, "of a foot's top speed upwards, over a swing")
    running_step: float = tuned("1", 0.3, 1.2, "of `step_height`, for a foot that feels")
    leash: float = tuned("L", 0.04, 0.3, "between the reference and the body")
    reaction: float = tuned("√(L/g)", 0.08, 0.4, "that a joint is given to keep to its limits")
    lowest_hip: float = tuned("L", 0.25, 0.55, "in a crouch")
    drift_cost: float = tuned("1", 0.002, 0.3, "of a horizontal force", off=1.0)
    posture_pace: float = tuned("1", 1.0, 4.0, "over a foot's top speed upwards, in √(g·L)")
    stepping_tilt: float = tuned("1", 0.15, 0.8, "of the room in the joints' ranges")
    turning: float = tuned("1", 0.4, 2.0, "speed × yaw rate, over `max_acceleration`")
    turning_speed: float = tuned("√(g·L)", 0.3, 1.2, "from which it turns less sharply again")
