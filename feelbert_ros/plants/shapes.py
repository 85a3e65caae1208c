"""Where a robot's joints and feet are in its MuJoCo model, and how it is set down there."""

from __future__ import annotations

import math
from typing import Any

import mujoco
import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.plants.hardware.coupling import GROUND, OTHER, TRUNK
from feelbert_ros.plants.solids import FOOT_SIZE
from feelbert_ros.robot.anatomy import Anatomy


class Shapes:
    """Making one leaves the robot standing at the origin. `source` names the model in errors."""

    def __init__(self, model: Any, data: Any, anatomy: Anatomy, source: object) -> None:
        self._model, self._data, self._height = model, data, anatomy.stand_height
        names = [name for leg in anatomy.legs for name in leg.joint_names]
        joints = [mujoco.mj_name2id(model, mujoco.mjtObj.mjOBJ_JOINT, name) for name in names]
        if -1 in joints:
            raise ValueError(f"{source} has no joint {names[joints.index(-1)]}, which the URDF has")
        self.positions, self.velocities = model.jnt_qposadr[joints], model.jnt_dofadr[joints]
        self._shanks = model.jnt_bodyid[joints[2::3]]
        self.trunk = int(model.body_rootid[self._shanks[0]])
        if model.jnt_type[0] != mujoco.mjtJoint.mjJNT_FREE or model.jnt_bodyid[0] != self.trunk:
            raise ValueError(f"the first joint of {source} must be the free joint of the trunk")

        self.place(anatomy.stand_angles)
        centres = data.qpos[:3] + [leg.foot for leg in anatomy.legs]
        self._feet = np.einsum("lij,li->lj", self._shank_axes(), centres - data.xpos[self._shanks])
        welds = model.body_weldid[model.geom_bodyid]
        self.parts = np.where(welds == self.trunk, TRUNK, OTHER).astype(np.intc)  # of each shape
        self.parts[model.geom_bodyid == 0] = GROUND
        for leg, (centre, shank) in enumerate(zip(centres, self._shanks, strict=True)):
            near = np.linalg.norm(data.geom_xpos - centre, axis=1) < FOOT_SIZE * anatomy.leg_length
            self.parts[near & (welds == shank)] = leg

    def place(self, angles: Array, roll: float = 0.0) -> None:
        self._data.qpos[:3] = (0.0, 0.0, self._height)
        self._data.qpos[3:7] = (math.cos(0.5 * roll), math.sin(0.5 * roll), 0.0, 0.0)
        self._data.qpos[self.positions] = angles
        mujoco.mj_forward(self._model, self._data)

    def lower_onto_ground(self) -> None:
        model, data, floor = self._model, self._data, self._model.geom("floor").id
        solid = np.flatnonzero((model.geom_bodyid > 0) & (model.geom_contype > 0))
        data.qpos[2] -= min(
            mujoco.mj_geomDistance(model, data, floor, g, 10.0, None) for g in solid
        )
        mujoco.mj_forward(model, data)

    def trunk_clearance(self, most: float) -> float:
        """From the ground, as of the last kinematics, if that is under `most`."""
        model, data, solid = self._model, self._data, self._model.geom_contype > 0
        ground = np.flatnonzero(solid & (self.parts == GROUND))
        axes, sizes = data.geom_xmat[ground].reshape(-1, 3, 3), model.geom_size[ground]
        for part in np.flatnonzero(solid & (self.parts == TRUNK)):
            places = np.einsum("gij,gi->gj", axes, data.geom_xpos[part] - data.geom_xpos[ground])
            near = (np.abs(places) < sizes + model.geom_rbound[part] + most).all(axis=1)
            for other in ground[near | (model.geom_type[ground] == mujoco.mjtGeom.mjGEOM_PLANE)]:
                most = min(most, mujoco.mj_geomDistance(model, data, part, other, most, None))
        return most

    def feet(self) -> Array:
        """Their centres, as of the last kinematics."""
        turned = np.einsum("lij,lj->li", self._shank_axes(), self._feet)
        centres: Array = self._data.xpos[self._shanks] + turned
        return centres

    def _shank_axes(self) -> Array:
        axes: Array = self._data.xmat[self._shanks].reshape(4, 3, 3)
        return axes
