"""Motors that take an angle, a velocity, a torque and two gains, and close that law themselves."""

from feelbert_ros.core.act.motors.kind import MotorKind, Pace, deliver_whole, stay, steer_straight

IMPEDANCE = MotorKind(
    name="impedance",
    pace=Pace(1.0, 0.55, 0.5, 0.325, 0.215, 0.35, 0.18, 0.87, 13.0)._replace(
        longest_trot=1.0, sprint=1.32, slant=0.0, at_50_hz=0.68
    ),
    takes_torque=True,
    catch_up=stay,
    steer=steer_straight,
    deliver=deliver_whole,
    longest_stall=0.2,
)
