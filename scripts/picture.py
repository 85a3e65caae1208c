"""Films our Go2 in MuJoCo, in the viewer's scene: up stairs that it sees."""

from __future__ import annotations

import argparse
import io
import math
import shutil
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import viser
from PIL import Image
from playwright.sync_api import sync_playwright

from feelbert_ros import Config, Robot
from feelbert_ros.robot.robot import description_of
from feelbert_ros.trials.ground import along_x
from feelbert_ros.viewer.server import address_of, serve
from feelbert_ros.viewer.simulation import Simulation
from feelbert_ros.viewer.stage import Stage

WIDTH, HEIGHT = 640, 320
FRAME = 0.1  # s, simulated and shown
SPEED, BEGINNING = 0.5, 1.2  # m/s, and the seconds that are left out
LIMIT = 10**6  # bytes
OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]


def crossing(simulation: Simulation) -> Iterator[None]:
    """Walk to the top of the playground's stairs, and pause after each frame."""
    edges = pairwise(simulation.terrain.terrain.profile)
    end = next(x for (x, z), (_, after) in edges if after < z)
    while simulation.truth.pose[0] < end - 0.6:
        simulation.drive(along_x(simulation.truth, SPEED))
        for _ in range(round(FRAME * simulation.config.rate)):
            simulation.step()
        if simulation.fallen or simulation.time > 20.0:
            sys.exit(f"picture: the robot had not got over after {simulation.time} s")
        if simulation.time > BEGINNING:
            yield


def film(server: viser.ViserServer, client: viser.ClientHandle) -> Iterator[Image.Image]:
    robot = Robot.go2()
    simulation = Simulation(robot, Config(actuation="impedance"), "playground", sight=True)
    stage = Stage(server, description_of(robot), simulation.anatomy)
    stage.restart(simulation.terrain)
    client.camera.position, client.camera.look_at = (0.1, -2.3, 1.15), (0.25, 0.0, 0.1)
    client.camera.fov = math.radians(26.0)
    for _ in range(3):  # until the page has loaded the scene, and moved its camera
        client.get_render(HEIGHT, WIDTH, timeout=120.0)
    for _ in crossing(simulation):
        stage.draw(simulation.time, simulation.truth, None)
        seen, telemetry = simulation.seen(), simulation.telemetry()
        if seen is not None and telemetry is not None:
            stage.heights.draw(seen, telemetry.pose, simulation.truth.pose)
        server.flush()
        pixels = client.get_render(HEIGHT, WIDTH, transport_format="png", timeout=120.0)
        yield Image.fromarray(pixels).convert("RGB")


def encode(frames: list[Image.Image]) -> bytes:
    """A looping WebP, at the best quality that fits. Key frames alone leave no ghosts."""
    options = {"duration": round(1000 * FRAME), "loop": 0, "kmax": 1}
    for quality in range(85, 0, -5):
        file = io.BytesIO()
        frames[0].save(
            file,
            "WEBP",
            save_all=True,
            append_images=frames[1:],
            quality=quality,
            method=4,
            **options,
        )
        if file.tell() < LIMIT:
            return file.getvalue()
    sys.exit(f"picture: {len(frames)} frames do not fit into {LIMIT} bytes")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/picture", description=__doc__)
    usual = Path(__file__).resolve().parents[1] / "docs" / "walk.webp"
    parser.add_argument("file", nargs="?", type=Path, default=usual, help="default: docs/walk.webp")
    file = parser.parse_args().file
    chromium = shutil.which("chromium") or sys.exit("picture: there is no chromium on PATH")
    with serve(port=0) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        page = browser.new_page(viewport={"width": WIDTH // 4, "height": HEIGHT // 4})
        page.goto(f"{address_of(server)}/?fixedDpr=1")
        while not server.get_clients():
            page.wait_for_timeout(100)
        frames = list(film(server, *server.get_clients().values()))
    size = file.write_bytes(encode(frames))
    print(f"{file}: {len(frames)} frames, {size} bytes")


if __name__ == "__main__":
    main()
