"""Search the core's parameters, or find out what some of them are worth.

A NAME is a parameter, as `stumble_reflex.force`; a whole block, as `pace`; or a pattern.
"""

from __future__ import annotations

import argparse
import fnmatch
import itertools
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from feelbert_ros.common.text import listed
from feelbert_ros.control import tuning
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.trials.rides.outfit import FLOORS, SIGHTS, Subject
from feelbert_ros.trials.rides.promises import PROMISES
from feelbert_ros.trials.rides.ride import NAMES
from feelbert_ros.trials.tuning.cost import Suite, trial_names
from feelbert_ros.trials.tuning.report import compared
from feelbert_ros.trials.tuning.search import Plan, search
from feelbert_ros.trials.workers import Workers

BAD_INPUT, INTERRUPTED = 2, 130


def keys_named(name: str) -> list[str]:
    patterns = (name, f"{name}.*")
    keys = [key for key in tuning.declarations() if any(fnmatch.fnmatch(key, p) for p in patterns)]
    if not keys:
        raise ValueError(f"no parameter is named '{name}': `scripts/tune list` has them all")
    return keys


def _list(options: argparse.Namespace) -> None:
    values = tuning.in_force()
    for key in (key for name in options.names or ["*"] for key in keys_named(name)):
        unit, low, high, meaning, off = tuning.declarations()[key]
        bounds = f"{low:g} to {high:g}" + ("" if off is None else f", off at {off:g}")
        print(f"{key:<38}{values[key]:>7g} {unit * (unit != '1'):<13}{bounds:<26}{meaning}")


def _search(options: argparse.Namespace, suite: Suite, workers: Workers) -> None:
    """The file is written after each generation, so Ctrl-C loses nothing."""
    now, declared = tuning.in_force(), tuning.declarations()
    named = dict.fromkeys(key for name in options.names for key in keys_named(name))
    keys = [key for key in named if declared[key].low <= now[key] <= declared[key].high]
    if not keys:
        raise ValueError("all of those are switched off")
    plan = Plan(options.population, options.seeds, options.spread, options.seed)
    options.out.parent.mkdir(parents=True, exist_ok=True)
    generations = itertools.islice(search(keys, suite, plan, workers), options.generations)
    for number, (values, cost) in enumerate(generations, 1):
        tuning.write(now | values, options.out)
        print(f"Generation {number}: a mean cost of {cost:.3f}", flush=True)
    print(*(f"{key}: {now[key]:g} → {value:g}" for key, value in values.items()), sep="\n")
    _print({"as found": values}, options, suite, workers)
    print(f"To ship them, copy {options.out} over {tuning.SHIPPED}.")


def _off(options: argparse.Namespace, suite: Suite, workers: Workers) -> None:
    declared = tuning.declarations()
    changes: dict[str, tuning.Values] = {}
    for name in options.names:
        offs = {key: off for key in keys_named(name) if (off := declared[key].off) is not None}
        if not offs:
            raise ValueError(f"'{name}' has no term that can be switched off")
        for key, off in offs.items():
            row = key.rstrip("012").rstrip(".") if options.each else name
            changes.setdefault(f"without {row}", {})[key] = off
    _print(changes, options, suite, workers)


def _compare(options: argparse.Namespace, suite: Suite, workers: Workers) -> None:
    changes: dict[str, tuning.Values] = {}
    for text in options.changes:
        pairs = [each.partition("=") for each in text.split(",")]
        named = "=" in text and {key: float(v) for name, _, v in pairs for key in keys_named(name)}
        changes[text] = named or tuning.read(Path(text))
    _print(changes, options, suite, workers)


def _print(
    changes: dict[str, tuning.Values], options: argparse.Namespace, suite: Suite, workers: Workers
) -> None:
    for line in compared(changes, suite, options.held_out, workers):
        print(line, flush=True)


def _suite(options: argparse.Namespace) -> Suite:
    for name in options.trial:
        if name not in trial_names():
            raise ValueError(f"there is no trial '{name}', only {listed(trial_names())}")
    robots = [Robot.go2() if name == "go2" else Robot.from_urdf(name) for name in options.robots]
    subjects = (
        Subject(
            robot,
            Config(actuation=kind, **({"rate": rate} if rate else {})),
            rate is not None,
            options.model if name == "go2" else None,
            options.floor,
            options.seconds,
            tuple(options.situations),
            eye=options.eye,
        )
        for name, robot in zip(options.robots, robots, strict=True)
        for kind in options.actuation
        for rate in options.rates
    )
    return Suite(tuple(subjects), tuple(options.trial), not options.no_rides)


def _at_least(least: int) -> object:
    def whole_number(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be {least} or more")
        return int(text)

    return whole_number


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    add: Any = shared.add_argument
    add(
        "--robots",
        nargs="+",
        default=["go2"],
        metavar="URDF",
        help="`go2` is ours, and the default",
    )
    add("--model", type=Path, metavar="F", help="a MuJoCo model for `go2`")
    add("--actuation", nargs="+", default=["impedance"], choices=tuple(PROMISES))
    add("--floor", choices=FLOORS, default="any", help="of the rides")
    add("--eye", choices=SIGHTS, default="none", help="the depth sensor in the rides")
    add("--rates", nargs="+", type=float, default=[None], metavar="HZ", help="and not drawn ones")
    add("--seconds", type=float, default=Subject.seconds, help="that a ride lasts")
    add("--situations", nargs="+", default=[], choices=NAMES, metavar="NAME", help="only these")
    add("--trial", nargs="+", default=[], metavar="NAME", help="rows of --ground or --sight")
    add("--no-rides", action="store_true", help="only those trials")
    add("--held-out", type=_at_least(2), default=100, metavar="N", help="seeds for the report")
    add("--start", type=Path, metavar="F", help="a tuning file, in place of the shipped one")

    parser = argparse.ArgumentParser(prog="scripts/tune", description=__doc__)
    job = parser.add_subparsers(dest="job", required=True).add_parser
    job("list", help="the parameters").add_argument("names", nargs="*", metavar="NAME")
    add = job("search", parents=[shared], help="search these, with CMA-ES").add_argument
    add("names", nargs="+", metavar="NAME")
    add("--generations", type=_at_least(1), default=20)
    add("--population", type=_at_least(4), default=16)
    add("--seeds", type=_at_least(1), default=6, help="for each candidate")
    add("--spread", type=float, default=0.1, help="at the start, as a share of the bounds")
    add("--seed", type=_at_least(0), default=0)
    add("--out", type=Path, default=Path("report/tuning.yaml"), metavar="F")
    add = job("off", parents=[shared], help="what it costs to switch each off").add_argument
    add("names", nargs="+", metavar="NAME")
    add("--each", action="store_true", help="the terms of a block one by one, and not together")
    add = job("compare", parents=[shared], help="other values beside these").add_argument
    add("changes", nargs="+", metavar="CHANGE", help="a tuning file, or NAME=VALUE,NAME=VALUE")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(argv)
    try:
        if options.job == "list":
            _list(options)
            return 0
        start = {} if options.start is None else tuning.read(options.start)
        with tuning.changed(start), Workers() as workers:
            job = {"search": _search, "off": _off, "compare": _compare}[options.job]
            job(options, _suite(options), workers)
    except (ValueError, OSError) as error:
        print(f"scripts/tune: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


if __name__ == "__main__":
    sys.exit(main())
