"""`feelbert bench`."""

from __future__ import annotations

import argparse
import json
from dataclasses import replace
from pathlib import Path

from feelbert_ros.bench import histograms, report
from feelbert_ros.bench.ticks import PAPER_TICKS
from feelbert_ros.cli.options import add_robot_options, load_robot


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_robot_options(parser)
    parser.add_argument("--json", action="store_true", help="print the figures, in µs, as JSON")
    parser.add_argument("--report", type=Path, metavar="DIR", help="draw DIR/ticks.png")


def run(arguments: argparse.Namespace) -> int:
    robot, config = load_robot(arguments)
    if arguments.actuation is None and arguments.config is None:
        config = replace(config, actuation="impedance")  # the tick that does the most
    config = replace(config, start_pose="standing")
    if arguments.report is not None:
        arguments.report.mkdir(parents=True, exist_ok=True)
    figures, groups = report.measure(robot, config, PAPER_TICKS)
    if arguments.json:
        print(json.dumps(figures, indent=2))
    else:
        print(report.describe(figures), histograms.as_text(groups), sep="\n\n")
    if arguments.report is not None:
        histograms.save(groups, arguments.report / "ticks.png")
    return 0
