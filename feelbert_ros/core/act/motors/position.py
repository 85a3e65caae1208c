"""Servos that take an angle alone, and may report nothing."""

from feelbert_ros.core.act.motors.kind import MotorKind, Pace, stay, steer_straight, without_torque

POSITION = MotorKind(
    name="position",
    # A servo lags and has play, so its steps are slower and higher than a velocity motor's.
    pace=Pace(0.74, 0.45, 0.36, 0.28, 0.12, 0.25, 0.12, 0.9, 6.0),
    takes_torque=False,
    catch_up=stay,
    steer=steer_straight,
    deliver=without_torque,
    holds_angles=True,
)
