"""What a run of rides has found, as JSON and as a table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from feelbert_ros.trials.rides.judge import KINDS
from feelbert_ros.trials.rides.ride import Ride

SHOWN = 3  # incidents of each kind


def as_dict(rides: Sequence[Ride]) -> dict[str, Any]:
    floors = {
        floor: [each for each in rides if (each.ground == "level") == (floor == "level")]
        for floor in ("level", "rough")
    }
    return {
        "hours": _hours(rides),
        "rides": len(rides),
        "floors": {floor: _rates(some) for floor, some in floors.items() if some},
        "naming_times": [time for each in rides for time in each.naming_times],
        "incidents": [
            {"seed": each.seed, **asdict(incident), "ground": each.ground, "notes": each.notes}
            for each in rides
            for incident in each.incidents
        ],
    }


def as_text(found: dict[str, Any], replay: str) -> str:
    """`replay` is the command that takes a seed after it."""
    floors, incidents = found["floors"], found["incidents"]
    lines = [f"{found['rides']} rides, {found['hours']:.2f} hours.", ""]
    headings = "".join(f"{name}, {each['hours']:.2f} h".rjust(16) for name, each in floors.items())
    lines.append(f"{'An hour':<14}{headings}   Mostly in")
    for kind in KINDS:
        rates = "".join(f"{each['an_hour'][kind]:16.1f}" for each in floors.values())
        counts = Counter(each["situation"] for each in incidents if each["kind"] == kind)
        where = ", ".join(f"{situation} ({count})" for situation, count in counts.most_common(4))
        lines.append(f"{kind.replace('_', ' '):<14}{rates}   {where}".rstrip())
    if times := found["naming_times"]:
        lines.append(
            f"\n{len(times)} failed joints were named: in {np.median(times):.2f} s as a median, "
            f"and {max(times):.2f} s at the most."
        )
    if not incidents:
        return "\n".join([*lines, "\nThere was no incident."])
    lines.append(f"\n{'Seed':<12}{'Time':>7}  The first of each kind; --json has them all")
    for kind in KINDS:
        for each in [each for each in incidents if each["kind"] == kind][:SHOWN]:
            lines.append(f"{each['seed']:<12}{line_of(each)} ({', '.join(each['notes'])})")
    return "\n".join([*lines, f"\nTo see one again: {replay} SEED --report report"])


def line_of(incident: dict[str, Any]) -> str:
    kind = incident["kind"].replace("_", " ")
    return f"{incident['time']:5.1f} s  {kind}, in {incident['situation']}: {incident['what']}"


def _hours(rides: Sequence[Ride]) -> float:
    return sum(each.seconds for each in rides) / 3600.0


def _rates(rides: Sequence[Ride]) -> dict[str, Any]:
    counts = Counter(incident.kind for each in rides for incident in each.incidents)
    return {"hours": _hours(rides), "an_hour": {k: counts[k] / _hours(rides) for k in KINDS}}
