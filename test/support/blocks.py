"""The core's state as Python objects, for calling one block at a time."""

from feelbert_ros import Config
from feelbert_ros.core.feet import wheels
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, Vec3
from feelbert_ros.core.model.body import orient
from feelbert_ros.core.tick import tick

from support.loops import core_state

IMPEDANCE = Config(actuation="impedance")
DT = 0.01


def standing(robot, config=IMPEDANCE):
    """After a few ticks at rest on a level floor, with an IMU."""
    state = core_state(robot, config)
    inputs = state.inputs
    inputs.elapsed, inputs.posture = DT, state.command.posture
    inputs.has_imu, inputs.orientation = True, (0.0, 0.0, 0.0, 1.0)
    inputs.linear_acceleration = GRAVITY * UP
    inputs.angles = [shape.stand_angles for shape in state.shapes]
    for _ in range(2):
        tick(state)
    return state


def memory_of(loop):
    """The state of a controller in a closed loop."""
    return loop.controller._engine.whole_memory()


def rolling(robot, speeds, yaw=0.7):
    state = core_state(robot, Config.paper())
    state.body.position, state.reference.speeds = Vec3(1.0, -2.0, 0.3), Vec3(*speeds)
    orient(state.body, yaw * UP)
    wheels.roll_tilting_wheels(state.feet, state.shapes, state.body, state.reference.speeds)
    return state
