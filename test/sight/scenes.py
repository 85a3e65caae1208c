"""Exact clouds of simple ground, for a robot that stands at the origin."""

import numpy as np

from feelbert_ros import Config
from feelbert_ros.control.controller import seeing_of, sight_of

from support.loops import Loop

IMPEDANCE = Config(actuation="impedance")
NOSE = np.array([0.33, 0.0, 0.04])
STANDING = 0.303


def seen_from_nose(height_at, x=0.0, rays=(120, 60)):
    """What a camera that looks 30° down sees of `height_at(x, y)`, in the root link's frame."""
    down, round_ = np.meshgrid(np.linspace(0.0, 1.03, rays[0]), np.linspace(-0.7, 0.7, rays[1]))
    down, round_ = down.ravel(), round_.ravel()
    way = np.column_stack(
        [np.cos(down) * np.cos(round_), np.cos(down) * np.sin(round_), -np.sin(down)]
    )
    along = NOSE + np.arange(0.1, 3.0, 0.01)[:, None, None] * way
    under = along[..., 2] + STANDING <= height_at(along[..., 0] + x, along[..., 1])
    return along[under.argmax(axis=0), np.arange(len(way))][under.any(axis=0)]


def band(start, end, height):
    return lambda x, y: np.where((start < x) & (x < end), height, 0.0)


def level(x, y):
    return 0.0 * x


def standing(robot, config=IMPEDANCE):
    loop = Loop(robot, config, imu=True)
    loop.run(0.3)
    return loop


def show(loop, points, times=3):
    for _ in range(times):
        loop.controller.see(points, origin=NOSE)
    return sight_of(loop.controller)


def cells_in(seen, start, end, width=0.15):
    """The heights and the kinds of those ahead."""
    x, y, z = seen.places.T
    chosen = (start < x) & (x < end) & (np.abs(y) < width)
    return z[chosen], seen.kinds[chosen]


def sight_memory(loop):
    return seeing_of(loop.controller).memory
