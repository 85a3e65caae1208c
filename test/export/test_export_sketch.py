"""The `servos` sketch, on stand-ins for its board and libraries, with a robot in MuJoCo."""

import ctypes
import math
import os
import pty
import select
import shutil
import threading
from pathlib import Path

import numpy as np
import pytest

from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.create import physical_plant
from feelbert_ros.plants.geared import Driven, Geared
from feelbert_ros.settings.transmission import Transmission

pytest.importorskip("mujoco")

HEADERS = ("Adafruit_BNO055.h", "Adafruit_PWMServoDriver.h", "Wire.h")


@pytest.fixture(scope="module")
def built(servos, export, run):
    folder, _ = export(*servos)
    for name in HEADERS:
        (folder / name).touch()
    run(folder, "gcc", "-fPIC", "-c", "src/feelbert.c", "src/feelbert_words.c")
    flags = ("-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-I.", "-Isrc", "-Iexamples/servos")
    run(folder, "g++", *flags, Path(__file__).with_name("board.cpp"), *folder.glob("*.o"))
    return folder / "a.out"


class Board:
    def __init__(self, file, servos, **answers):
        self.c = ctypes.CDLL(file)
        self.c.board_run.restype = ctypes.c_char_p
        self.counts = np.ctypeslib.as_array((ctypes.c_int * 12).in_dll(self.c, "counts"))
        self._imu = np.ctypeslib.as_array((ctypes.c_double * 10).in_dll(self.c, "imu_reading"))
        plant = physical_plant("mujoco", *servos, Conditions(imu=True))
        self.plant = Geared(plant, Transmission.of(servos[1]))
        for name, value in answers.items():
            self.set(name, value)
        self.c.board_start()

    def set(self, name, value):
        ctypes.c_int.in_dll(self.c, name).value = value

    def angles(self):
        return (self.counts * 20000 / 4096 - 1500) * math.pi / 2000

    def run(self, seconds, line=""):
        said, text, zeros = "", line and f"{line}\r\n", np.zeros(12)
        for _ in range(round(50 * seconds)):
            imu = self.plant.sense().imu
            spin = np.degrees(imu.angular_velocity)
            self._imu[:] = [*np.roll(imu.orientation, 1), *spin, *imu.linear_acceleration]
            said, text = said + self.c.board_run(text.encode(), 20).decode(), ""
            if self.counts.all():
                self.plant.advance(Driven(zeros, self.angles(), zeros, zeros, zeros, zeros))
        return said


@pytest.fixture
def start(built, servos, tmp_path):
    """Each test has a copy, and so a board that has just been switched on."""
    return lambda **answers: Board(shutil.copy(built, tmp_path), servos, **answers)


@pytest.mark.parametrize("imu", [0, 1])
def test_it_stands_when_told_walks_and_stops_when_the_commands_do(start, imu):
    board = start(imu_answers=imu)
    said = board.run(0.5) + board.run(0.2, "walk 0.2 0 0")
    assert ("with an IMU" in said) == imu and "say stand" in said and not board.counts.any()
    assert "standing:" in board.run(2.5, "stand")
    places, said = [], ""
    for _ in range(4):
        said += board.run(1.0, "walk 0.2 0 0")
        places.append(board.plant.truth().pose)
    assert (places[3][0] - places[1][0]) / 2 == pytest.approx(0.2, rel=0.15)
    assert abs(places[3][5]) < 0.2 and "warning" not in said and "travel" not in said
    assert "no motion is commanded" in board.run(2.5)
    assert "lying down" in board.run(2.0, "lie_down") and not board.plant.truth().pose[2] > 0.1
    assert board.run(0.1, "off") == "ok\n" and not board.counts.any()


@pytest.mark.parametrize(
    "line",
    ["walk 0.2", "walk 0.2 0 0 0", "walk nan 0 0", "walk 0,2 0 0", "wlak", "x" * 400, "angles 0"],
)
def test_a_bad_line_is_refused_and_moves_nothing(start, line):
    board = start()
    board.run(2.0, "stand")
    before = board.counts.copy()
    assert board.run(0.4, line).startswith("refused: ")
    assert np.abs(board.counts - before).max() <= 1


def test_a_lost_pca9685_is_named_and_stops_the_robot(start):
    board = start()
    board.run(2.0, "stand")
    board.run(0.5, "walk 0.2 0 0")
    board.set("servos_answer", 0)
    assert "does not answer, so the robot is stopped" in board.run(0.3)
    before = board.counts.copy()
    board.set("servos_answer", 1)
    board.run(0.5, "walk 0.2 0 0")
    assert np.abs(board.angles() - (before * 20000 / 4096 - 1500) * math.pi / 2000).max() < 0.2


def test_without_a_pca9685_it_says_so(start):
    assert start(servos_answer=0).run(0.3, "stand").count("no PCA9685 answers") == 2


def test_calibrate_reaches_its_servos_over_serial(start):
    serial_link = pytest.importorskip("feelbert_ros.calibration.serial_link")
    board, (ours, theirs), done = start(), pty.openpty(), threading.Event()

    def serve():
        while not done.is_set():
            text = os.read(ours, 999) if select.select([ours], [], [], 0.005)[0] else b""
            os.write(ours, board.c.board_run(text, 20))

    (thread := threading.Thread(target=serve)).start()
    try:
        link, angles = serial_link.SerialServos(os.ttyname(theirs)), np.linspace(-1.0, 1.0, 12)
        link.send(angles)
        assert board.angles() == pytest.approx(angles, abs=0.005)
        assert link._ask("stand") == "ok"
        with pytest.raises(ValueError, match="on its legs"):
            link.send(angles)
    finally:
        done.set()
        thread.join()
