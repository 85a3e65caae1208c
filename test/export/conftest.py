import shutil
import subprocess
from dataclasses import replace

import pytest

from feelbert_ros import Config, Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.export.folder import files_of, write_folder
from feelbert_ros.export.library import Library
from feelbert_ros.export.walk import short_walk
from feelbert_ros.plants.geared import drawn


@pytest.fixture(scope="session")
def run():
    """What a command prints. It must succeed."""

    def run(folder, *command):
        if "/" not in str(command[0]) and not shutil.which(command[0]):
            pytest.skip(f"{command[0]} is not installed")
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr[:3000]
        return done.stdout

    return run


@pytest.fixture(scope="session")
def export(tmp_path_factory):
    def export(robot, config, single=True):
        folder, library = tmp_path_factory.mktemp("export"), Library(robot, config, single=single)
        walk, notes = short_walk(library)
        assert not any("sensitive" in note or "halted" in note for note in notes)
        write_folder(files_of(library, walk), folder)
        return folder, library

    return export


@pytest.fixture(scope="session")
def servos():
    """A small robot's settings, for its servos of seed 1 with their horns fitted for standing."""
    config = Config(actuation="position", joint_feedback=False, rate=50.0)
    robot = Robot.from_urdf(share_path("urdf/hobby.urdf"), config)
    true = drawn(1, robot, config)
    offsets = true.offsets - true.motor_angles(robot.stand_angles)
    return robot, replace(
        config, motor_offsets=offsets, motor_scales=true.scales, knee_coupling=true.couplings
    )
