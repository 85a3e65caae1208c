"""A few of the trials of sight. `feelbert trials --sight` has them all."""

from dataclasses import replace

import pytest

from feelbert_ros import Config
from feelbert_ros.plants.conditions import Conditions

pytest.importorskip("mujoco")

from feelbert_ros.trials.measures import Rig  # noqa: E402
from feelbert_ros.trials.sight import grounds, table  # noqa: E402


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


def test_blind_it_does_neither(rig):
    blind = replace(rig, eye=None)
    step = grounds.TARGETS["a step of 25 cm up"]
    assert not any(table.crosses(step, blind.facing(flaws=n)) for n in range(3))
    assert not table.stops(*table.HAZARDS["a drop of 60 cm"], blind)


@pytest.mark.parametrize("fault", ["covered", "misaimed", "grass"])
def test_a_sensor_that_fails_leaves_it_walking_with_a_warning(rig, fault):
    assert table.walks_on(fault, rig)
