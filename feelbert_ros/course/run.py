"""A controller and a plant in a loop, in one process."""

from __future__ import annotations

from collections.abc import Callable

from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result
from feelbert_ros.course.log import Log
from feelbert_ros.course.script import Course
from feelbert_ros.plants.plant import Plant, Sensors, Truth

Watcher = Callable[[float, Command, Sensors, Result, Truth], None]

LONGEST_RISE = 30.0  # s


def tick(controller: Controller, plant: Plant, command: Command) -> tuple[Sensors, Result]:
    """Sense, compute, act."""
    sensors = plant.sense()
    result = controller.step(
        command,
        sensors.joint_positions,
        sensors.contacts,
        joint_velocities=sensors.joint_velocities,
        imu=sensors.imu,
    )
    plant.advance(result)
    return sensors, result


def stand_up(controller: Controller, plant: Plant, rate: float) -> None:
    """Let a robot that starts lying down get up."""
    if plant.starts_lying:
        for _ in range(round(LONGEST_RISE * rate)):
            _, result = tick(controller, plant, Command())
            if result.state != "standing_up":
                break


def run_course(
    course: Course, controller: Controller, plant: Plant, rate: float, *watchers: Watcher
) -> Log:
    """Walk the course to its end, or to a fall. Watchers see each tick, and the time after it."""
    log, odometry = Log(extent=course.extent), course.reference(0.0)
    stand_up(controller, plant, rate)
    for index in range(round(course.duration * rate)):
        command, end = course.steer(index / rate, odometry), (index + 1) / rate
        sensors, result = tick(controller, plant, command)
        truth, odometry = plant.truth(), result.pose
        log.add(end, command, course.reference(end), truth)
        for watch in watchers:
            watch(end, command, sensors, result, truth)
        if truth.fallen:
            break
    return log
