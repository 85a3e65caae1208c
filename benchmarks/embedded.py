"""The flash, memory and instructions of the exported C on a Cortex-M, under qemu.

    python benchmarks/embedded.py [--level=-Os]

Instructions are counted over hard walks of a flawed robot in MuJoCo: a sprint, stairs, a spin and
a push. Memory is the controller, libm's statics, and the compiler's bound on the stack.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from feelbert_ros import Command, Config, Robot
from feelbert_ros.bench.cortex import GET_TOOLS, M4F, M7, Board, Firmware, has_tools
from feelbert_ros.common.share import share_path
from feelbert_ros.export.folder import WALK, files_of, write_folder
from feelbert_ros.export.library import Library
from feelbert_ros.export.walk import Walk, short_walk
from feelbert_ros.plants.conditions import Conditions, Terrain
from feelbert_ros.plants.physical import MujocoPlant

SERVOS = Config(actuation="position", joint_feedback=False, rate=50.0)
ROWS = (
    ("go2", Config(actuation="impedance"), M4F),
    ("go2", Config(actuation="impedance"), M7),
    ("go2", Config(actuation="effort", rate=500.0), M4F),
    ("hobby", SERVOS, M4F),
)


def hard_walks(library: Library) -> Iterator[Walk]:
    climbs = library.config.actuation == "impedance"
    stairs = Terrain.stairs(0.12, start=0.6) if climbs else Terrain()
    for seed, (asked, terrain) in enumerate(
        [(Command(3.0), Terrain()), (Command(0.5), stairs), (Command(0.05, 0.05, 2.0), Terrain())]
    ):
        conditions = Conditions(flaws=seed, terrain=terrain, imu=True, delays=(0.001, 0.001))
        plant = MujocoPlant(library.robot, library.config, conditions)

        def script(time: float, asked: Command = asked, plant: MujocoPlant = plant) -> Command:
            if abs(time - 5.0) < 0.5 / library.config.rate:
                plant.push(np.array([0.0, 2.0 * climbs * plant.mass, 0.0]))
            return asked if time < 6.5 else Command(0.03)

        yield Walk(library, plant, script, 8.0)


def row(name: str, config: Config, board: Board, level: str) -> str:
    robot = Robot.from_urdf(share_path(f"urdf/{name}.urdf"), config)
    library = Library(robot, config, single=board is M4F)
    with tempfile.TemporaryDirectory() as folder:
        write_folder(files_of(library, short_walk(library)[0]), Path(folder))
        firmware = Firmware(Path(folder), board, level)
        reports = [firmware.self_test()]
        for walk in hard_walks(library):
            Path(folder, WALK).write_text(walk.header())
            reports.append(firmware.self_test())
        (flash, statics), stack = firmware.sizes(), firmware.stack_bound()
    cells = [
        f"{name}, {config.actuation}",
        f"{board.cpu.title()}, {library.real}",
        f"{flash / 1024:.0f}",
        f"{(library.size + statics + stack) / 1024:.1f}",
        f"{stack / 1024:.1f}",
        f"{round(max(each['mean'] for each in reports), -2):,}",
        f"{round(max(each['worst'] for each in reports), -2):,}",
        "passed" if reports[0]["passed"] else "FAILED",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--level", default="-O2", help="of optimisation; default: -O2")
    options = parser.parse_args()
    if not has_tools():
        sys.exit(f"This needs `{GET_TOOLS}`.")
    print("| Robot | Processor | Flash (KB) | RAM (KB) | of it stack | Mean | Worst | Self-test |")
    print("|---" * 8 + "|")
    for each in ROWS:
        print(row(*each, options.level), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
