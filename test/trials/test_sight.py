"""A few of the trials of sight. `feelbert trials --sight` has them all."""

from dataclasses import replace

import pytest

from feelbert_ros import Config
from feelbert_ros.plants.conditions import Conditions, Terrain

pytest.importorskip("mujoco")

from feelbert_ros.trials.measures import Rig  # noqa: E402
from feelbert_ros.trials.sight import grounds, table  # noqa: E402
from feelbert_ros.trials.sight.margins import Margins  # noqa: E402
from feelbert_ros.trials.sight.passage import Walker  # noqa: E402


@pytest.fixture
def rig(go2):
    return Rig(go2, Config(actuation="impedance"), Conditions(flaws=1), eye="camera")


@pytest.mark.parametrize("name", grounds.TARGETS)
def test_it_crosses(rig, name):
    """One of three robots is enough here, as walking is chaotic. The trials count how many do."""
    assert any(table.crosses(grounds.TARGETS[name], rig.facing(flaws=n)) for n in range(3))


@pytest.mark.parametrize("eye", ["camera", "lidar"])
@pytest.mark.parametrize("name", table.HAZARDS)
def test_it_stops_and_backs_away(rig, name, eye):
    assert table.stops(*table.HAZARDS[name], replace(rig, eye=eye))


@pytest.mark.parametrize("seed", [13, 18, 20])
def test_a_sparse_lidar_finds_a_wall_in_time_at_a_run(rig, seed):
    rig = replace(rig, eye="lidar").facing(flaws=seed, seed=seed)
    assert table.stops(*table.HAZARDS["a wall of 45 cm"], rig)


def test_blind_it_does_neither(rig):
    blind = replace(rig, eye=None)
    step = grounds.TARGETS["a step of 25 cm up"]
    assert not any(table.crosses(step, blind.facing(flaws=n)) for n in range(3))
    assert not table.stops(*table.HAZARDS["a drop of 60 cm"], blind)


@pytest.mark.parametrize("fault", ["covered", "misaimed", "grass"])
def test_a_sensor_that_fails_leaves_it_walking_with_a_warning(rig, fault):
    assert table.walks_on(fault, rig)


@pytest.mark.parametrize(("short", "risk"), [(0.005, (1.0, 2.0)), (0.3, (0.0, 0.01))])
def test_feet_on_an_edge_have_no_margin(rig, short, risk):
    front = rig.start()[1].truth().feet[0, 0]
    walker = Walker(rig, grounds.Obstacle(Terrain.drop(0.3, front + short), 1.0, 1.0))
    margins = Margins(walker)
    for _ in range(9):
        margins.note(walker.plant.truth())
    assert risk[0] <= margins.of_slipping <= risk[1] and margins.of_scraping < 0.01


def test_nor_has_a_trunk_that_runs_into_a_wall(rig):
    walker = Walker.drawn(table.HAZARDS["a wall of 45 cm"][0], replace(rig, eye=None))
    margins = Margins(walker)
    walker.cross(note=margins.note)
    assert margins.of_scraping > 0.9
