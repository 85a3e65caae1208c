"""One ride as a picture, with its situations and its incidents marked."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from feelbert_ros.trials.rides.loop import Sample
from feelbert_ros.trials.rides.ride import Ride

WANTED, ACTUAL, BELIEVED = "tab:green", "tab:red", "tab:blue"
SMOOTHED = 4  # samples on either side, over which a speed is taken


def draw_ride(ride: Ride, folder: Path) -> Path:
    of = dict(zip(Sample._fields, np.array(ride.samples).T, strict=True))
    times = of["time"]
    figure = Figure(figsize=(13, 11), constrained_layout=True)
    figure.suptitle(f"Ride {ride.seed}: {', '.join(ride.notes)}")
    forward, sideways, turning, height, tilt, joints = axes = figure.subplots(6, sharex=True)
    made = _rate(of["x"] + 1j * of["y"], times) * np.exp(-1j * of["yaw"])
    for plot, name, true, label in (
        (forward, "vx", made.real, "forward (m/s)"),
        (sideways, "vy", made.imag, "sideways (m/s)"),
        (turning, "yaw_rate", _rate(of["yaw"], times), "yaw rate (rad/s)"),
    ):
        plot.plot(times, of[name], WANTED, label="asked")
        plot.plot(times, true, ACTUAL, label="true")
        plot.set_ylabel(label)
    height.plot(times, of["z"], ACTUAL, label="true")
    height.plot(times, of["odom_z"], BELIEVED, label="odom")
    height.set_ylabel("height (m)")
    tilt.plot(times, np.arccos(of["upright"].clip(-1.0, 1.0)), ACTUAL)
    tilt.set_ylabel("tilt (rad)")
    joints.plot(times, of["fastest"], ACTUAL)
    joints.set(ylabel="fastest joint (rad/s)", xlabel="time (s)")
    for plot in (forward, height):
        plot.legend(loc="upper left")
    for plot in axes:
        for time, _ in ride.situations:
            plot.axvline(time, color="0.85", zorder=0)
        for incident in ride.incidents:
            plot.axvline(incident.time, color="black", linestyle=":")
    for time, name in ride.situations:
        forward.text(time, 1.03, name, rotation=30, transform=forward.get_xaxis_transform())
    for incident in ride.incidents:
        style = {
            "rotation": 90,
            "ha": "right",
            "va": "top",
            "transform": tilt.get_xaxis_transform(),
        }
        tilt.text(incident.time, 0.97, incident.kind.replace("_", " "), **style)
    path = folder / f"ride-{ride.seed}.png"
    figure.savefig(path, dpi=90)
    return path


def _rate(values: np.ndarray, times: np.ndarray) -> np.ndarray:
    indices = np.arange(len(times))
    before, after = (np.clip(indices + way, 0, len(times) - 1) for way in (-SMOOTHED, SMOOTHED))
    rates: np.ndarray = (values[after] - values[before]) / np.maximum(
        times[after] - times[before], 1e-9
    )
    return rates
