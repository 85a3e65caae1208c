"""The simulator node's `flawed`."""

import numpy as np
import pytest

from support.rig import Rig, go2

# isort: split
from sensor_msgs.msg import JointState

from feelbert_ros import Config
from feelbert_ros.plants.create import create_plant


def test_the_simulator_reports_the_angles_of_that_seeds_robot(tmp_path):
    pytest.importorskip("mujoco")
    offsets = create_plant("mujoco", go2(), Config(), flaws=4).flaws.errors.angle_offsets
    with Rig(tmp_path) as rig:
        states = rig.record(JointState, "joint_states")
        refused = rig.start("simulator", flawed=4)
        rig.start("simulator", plant="mujoco", flawed=4)
        rig.until(lambda: states)
        assert rig.exit_status(refused) != 0
        assert "needs the mujoco plant" in rig.output(refused)
    assert np.array(states[0].position) - go2().stand_angles == pytest.approx(offsets, abs=0.002)
