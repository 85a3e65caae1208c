"""The options of `feelbert trials`, and which of its jobs they choose."""

from __future__ import annotations

import argparse
from pathlib import Path

from feelbert_ros.cli.options import add_flawed_option
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS

# Each job's flag, and the options that it takes and some other job does not.
JOBS = {
    "rides": ("config", "floor", "json", "export", "eye"),
    "ride": ("config", "floor", "json", "report", "record", "export", "eye"),
    "alarms": ("flawed", "plant", "export"),
    "ground": ("flawed", "robots", "plant", "export"),
    "handling": ("robots", "plant", "export"),
    "sight": ("robots", "eye"),
    "courses": (),
    "sweep": (),
    "paper": (),
    None: ("flawed", "plant", "export"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--actuation", choices=tuple(MOTOR_KINDS), help="only this one")
    add("--plant", choices=("mujoco", "gazebo"), help="of the tables; default: mujoco")
    add("--export", choices=("double", "float"), help="try the exported C, in that precision")
    add(
        "--model",
        type=Path,
        metavar="F",
        help="a MuJoCo model of the Go2, such as Unitree's go2.xml, in place of our URDF",
    )
    add(
        "--urdf",
        type=Path,
        metavar="F",
        help="another robot, for rides, --ground, --sight or the servos' table",
    )
    add("--seed", type=int, default=0, help="of the noise and robots; default: 0")
    add("--robots", type=int, metavar="N", help="so many in a table, in place of 8")
    add(
        "--eye",
        choices=("any", "none", "camera", "lidar"),
        help="the depth sensor; default: a camera for --sight, and either in 1 ride of 4",
    )
    add_flawed_option(parser)

    add = parser.add_mutually_exclusive_group().add_argument
    add("--alarms", action="store_true", help="instead, look for false alarms on 30 flawed robots")
    add("--ground", action="store_true", help="instead, stairs, hard pushes and more, on 8 of them")
    add("--handling", action="store_true", help="instead, knocks, loads and restarts, on 8 of them")
    add("--sight", action="store_true", help="instead, stairs, gaps and drops that 8 of them see")
    add("--rides", type=float, metavar="HOURS", help="instead, ride it at random for so long")
    add("--ride", type=int, metavar="SEED", help="instead, one of those rides again")
    add("--courses", type=Path, nargs="+", metavar="URDF", help="instead, each on the courses")
    add("--sweep", type=Path, nargs="*", metavar="URDF", help="instead, each at its top speeds")
    add("--paper", action="store_true", help="instead, the paper's preset on 30 resized courses")

    add = parser.add_argument_group("for rides").add_argument
    add("--config", type=Path, metavar="F", help="a YAML file of settings, whose rate is then kept")
    add("--floor", choices=("any", "level", "rough"), help="default: any that the actuation is for")
    add("--json", action="store_true", help="print every incident, as JSON")
    add("--report", type=Path, metavar="DIR", help="with --ride, write its picture into DIR")
    add("--record", type=Path, metavar="FILE", help="with --ride, write it as an MCAP file")


def run(arguments: argparse.Namespace) -> int:
    given = {
        name for name, value in vars(arguments).items() if value is not None and value is not False
    }
    job = next((name for name in JOBS if name in given), None)
    for option in sorted(given & {name for names in JOBS.values() for name in names}):
        if option not in JOBS[job]:
            takers = " or ".join(f"--{name}" for name in JOBS if name and option in JOBS[name])
            raise ValueError(
                f"--{job} takes no --{option}"
                if option in JOBS[None]
                else f"--{option} goes with {takers}"
            )
    for name in ("seed", "ride"):
        if (getattr(arguments, name) or 0) < 0:
            raise ValueError(f"--{name} must be 0 or more, not {getattr(arguments, name)}")
    if job in ("rides", "ride"):
        from feelbert_ros.cli.trials import rides

        return rides.run_many(arguments) if job == "rides" else rides.run_one(arguments)
    from feelbert_ros.cli.trials import tables

    return (
        tables.survey(arguments) if job in ("courses", "sweep", "paper") else tables.run(arguments)
    )
