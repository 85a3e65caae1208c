"""`feelbert trials --rides`, and `--ride`."""

from __future__ import annotations

import argparse
import contextlib
import json
import math
import shlex
from dataclasses import replace

from tqdm import tqdm

from feelbert_ros.cli.options import load_robot
from feelbert_ros.trials.rides import summary
from feelbert_ros.trials.rides.fleet import rides
from feelbert_ros.trials.rides.outfit import Subject
from feelbert_ros.trials.rides.ride import Ride, outfit_of, ride
from feelbert_ros.trials.workers import Workers

FOUND = 1
_SUBJECT = ("urdf", "config", "actuation", "model", "floor", "export", "eye")


def run_many(arguments: argparse.Namespace) -> int:
    """After Ctrl-C, it still says what it has found."""
    if not 0.0 < (hours := arguments.rides) < math.inf:
        raise ValueError(f"--rides must be a number of hours above 0, not {hours:g}")
    subject, done = _subject(arguments, arguments.seed), []
    shape = "{l_bar}{bar}| {n:.2f} of {total:.2f} hours, {remaining} to go{postfix}"
    try:
        with (
            Workers(1 if 3600.0 * hours <= Subject.seconds else None) as workers,
            tqdm(total=hours, bar_format=shape, leave=False, disable=arguments.json or None) as bar,
        ):
            found = 0
            for each in rides(subject, hours, arguments.seed, workers):
                done.append(each)
                found += len(each.incidents)
                bar.set_postfix_str(f"{found} incidents", refresh=False)
                bar.update(min(each.seconds / 3600.0, hours - bar.n))
    except KeyboardInterrupt:
        if done:
            _tell(done, arguments)
        raise
    return _tell(done, arguments)


def run_one(arguments: argparse.Namespace) -> int:
    subject, watcher = _subject(arguments, arguments.ride), None
    if arguments.report is not None:
        from feelbert_ros.trials.rides.plots import draw_ride

        arguments.report.mkdir(parents=True, exist_ok=True)
    with contextlib.ExitStack() as stack:
        if arguments.record is not None:
            from feelbert_ros.course.record import recording

            config = outfit_of(subject, arguments.ride).rig.config
            watcher = stack.enter_context(recording(arguments.record, subject.robot, config))
        done = ride(subject, arguments.ride, watcher, sampled=True)
    picture = None if arguments.report is None else draw_ride(done, arguments.report)
    if arguments.json:
        return _tell([done], arguments)
    print(f"Ride {done.seed}, {done.seconds:.1f} s: {', '.join(done.notes)}.")
    lines = [(time, f"{time:5.1f} s  {name}") for time, name in done.situations]
    found = summary.as_dict([done])["incidents"]
    lines += [(each["time"] - 1e-3, f"{summary.line_of(each)}  <--") for each in found]
    print(*(line for _, line in sorted(lines)), sep="\n")
    for what, path in (("picture", picture), ("recording", arguments.record)):
        if path is not None:
            print(f"The {what} is in {path}.")
    return FOUND if found else 0


def _subject(arguments: argparse.Namespace, seed: int) -> Subject:
    robot, config = load_robot(arguments)
    floor = arguments.floor or "any"
    subject = Subject(robot, config, arguments.config is not None, arguments.model, floor)
    subject = replace(subject, export=arguments.export, eye=arguments.eye or "any")
    outfit_of(subject, seed).rig.start()  # a robot that cannot be used is refused here, once
    return subject


def _tell(done: list[Ride], arguments: argparse.Namespace) -> int:
    found = summary.as_dict(done)
    given = [(f"--{name}", getattr(arguments, name)) for name in _SUBJECT]
    options = [str(word) for pair in given if pair[1] is not None for word in pair]
    replay = shlex.join(["feelbert", "trials", *options, "--ride"])
    print(json.dumps(found, indent=2) if arguments.json else summary.as_text(found, replay))
    return FOUND if found["incidents"] else 0
