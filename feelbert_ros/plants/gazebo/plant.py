"""The plant's motors and sensors, joined to Gazebo."""

from __future__ import annotations

import math
import os
from dataclasses import replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of, quaternion_of_matrix
from feelbert_ros.common.geometry import UP, cross, moved, transform
from feelbert_ros.common.share import share_path
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.core.maths.rotations import from_quaternion, to_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.plants.conditions import FRICTION, Conditions, Scene
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.engine import Engine, Window
from feelbert_ros.plants.gazebo.eyes import Eyes, plugin_notes
from feelbert_ros.plants.gazebo.model import Model
from feelbert_ros.plants.gazebo.sight import Sight, SightedScene
from feelbert_ros.plants.gazebo.world import World
from feelbert_ros.plants.hardware.motors import SERVO_KD
from feelbert_ros.plants.plant import PlantError, Truth, has_fallen
from feelbert_ros.plants.powered import PoweredPlant
from feelbert_ros.plants.solids import payload_of
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.robot import Robot, description_of, feet_at
from feelbert_ros.robot.standing import floating_inertia
from feelbert_ros.settings.config import Config

LONGEST_STEP = 0.002  # s
LOOP_GAIN = 1.5  # damping × step / inertia: a motor's own loop is unstable from 2
TOUCHING = 0.005  # leg lengths over the ground
SIGHTS_CHANCE = 24  # the purpose of its random numbers


class GazeboPlant(PoweredPlant):
    """The robot has an IMU and no contact sensors: Gazebo's bindings do not tell of contacts.

    `qpos` is in Gazebo's world, and the truth is measured from where the robot starts.
    """

    def __init__(
        self, robot: Robot, config: Config, conditions: Conditions, scene: Scene | None = None
    ) -> None:
        if conditions.model is not None:
            raise ValueError("the gazebo plant takes a URDF, and not a MuJoCo model")
        super().__init__(robot, config, conditions, LONGEST_STEP)
        self._scene = scene = scene or Scene()
        if scene.gui and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
            raise ValueError("Gazebo's window needs a screen, and DISPLAY is not set")
        self.fitted = replace(self.fitted, contacts=False, imu=True)
        self.engine, self._steps = Engine(), 0
        self.eyes: Eyes | None = None
        self.sight: Sight | None = None
        world = World(scene, self.hardware.dt)
        model = self._model(description_of(robot, config), config)
        start = self._start_pose(model)
        sdf.add_pose(model.root[0], start)
        world.add_terrain(self._conditions, self._conditions.friction or FRICTION)
        world.add_robot(sdf.write(model.root, self.engine.folder / "robot.sdf"))
        file = sdf.write(world.root, self.engine.folder / "world.sdf")
        self.engine.start(file, self._window(world) if scene.gui else None, world.environment())
        self.notes += world.notes

        x, y, z, w = quaternion_of_matrix(start)
        self.qpos = np.concatenate([start[:3, 3], (w, x, y, z), self._angles])
        self.qvel, self._from_start = np.zeros(18), np.linalg.inv(scene.start)
        self.hardware.positions, self.hardware.velocities = list(range(7, 19)), list(range(6, 18))
        self._applied, self._inertial = np.zeros(18), np.zeros(6)
        self._felt = (-1, np.zeros(3))  # the step of the last reading, and the IMU's velocity then
        self._feel()
        self._connect(self._applied, self.engine.forces[12:], self._inertial)

    @property
    def time(self) -> float:
        return self._steps * self.hardware.dt

    def truth(self) -> Truth:
        anatomy, rotation = self._anatomy, self._rotation()
        pose = self._from_start @ transform(rotation, self.qpos[:3])
        place, turned, angles = pose[:3, 3], pose[:3, :3], self.qpos[7:].copy()
        feet = moved(pose, feet_at(anatomy, angles))
        soles = feet[:, 2] - anatomy.foot_radius
        if self._scene.world is None:
            under = np.array([self._conditions.height_at(x, y) for x, y, _ in (*feet, place)])
        else:  # whose ground is not known
            under = np.full(5, soles.min())
        return Truth(
            pose=np.array([*place, *to_euler(turned.tolist())]),
            twist=(self.qvel[:6].reshape(2, 3) @ rotation).ravel(),
            joint_positions=angles,
            contacts=soles - under[:4] < TOUCHING * anatomy.leg_length,
            feet=feet,
            fallen=has_fallen(anatomy, turned, place[2] - under[4]),
        )

    def _step(self) -> None:
        engine, motion = self.engine, self.engine.motion
        engine.forces[:12] = self._applied[6:]
        engine.step()
        self._steps += 1
        self.qpos[:7], self.qpos[7:] = motion[:7], motion[13:25] + self._angles
        self.qvel[:6], self.qvel[6:] = motion[7:13], motion[25:]

    def _feel(self) -> None:
        """The accelerometer gives the mean since the last reading, as contacts are impulses."""
        if not math.isfinite(self.qpos.sum() + self.qvel.sum()):
            raise PlantError("Gazebo's physics has diverged")
        anatomy, rotation, spin = self._anatomy, self._rotation(), self.qvel[3:6]
        velocity = self.qvel[:3] + cross(spin, rotation @ anatomy.imu_position)
        (then, before), self._felt = self._felt, (self._steps, velocity)
        thrust = (velocity - before) / ((self._steps - then) * self.hardware.dt) + GRAVITY * UP
        self._inertial[:] = (np.array([spin, thrust]) @ rotation @ anatomy.imu_rotation).ravel()

    def _rotation(self) -> Array:
        w, x, y, z = self.qpos[3:7].tolist()
        return np.array(from_quaternion((x, y, z, w)))

    def _model(self, description: Description, config: Config) -> Model:
        anatomy, conditions, flaws = self._anatomy, self._conditions, self.flaws
        model = Model(description, anatomy, self._angles, conditions.friction or FRICTION)
        rotors = np.full(12, self._least_rotor(config))
        if flaws is None:
            model.add_joints(None, None)
            if rotors.any():
                self.notes.append(
                    f"Each joint has a rotor of {rotors[0]:.2g} kg·m² added, as the links alone "
                    "are too light for a motor's damping."
                )
        else:
            model.add_joints(flaws.dry_friction.tolist(), flaws.viscous_friction.tolist())
            rotors = np.maximum(rotors, flaws.rotor_inertia.min())
            self.notes.append(
                "Every joint has the lightest of the flawed robot's rotors: in Gazebo a geared "
                "one would also weigh on the joints above it."
            )
        self._centre = model.add_masses(payload_of(conditions, anatomy), rotors).centre
        self.mass = anatomy.whole.mass + conditions.payload
        imu, pose = (
            anatomy.imu_link or anatomy.root_link,
            "lying" if self.starts_lying else "standing",
        )
        self.notes.append(f"The robot starts {pose}, and has an IMU on '{imu}'.")
        if self._scene.sensors:
            self.eyes = Eyes(model, description, anatomy)
            self.notes += self.eyes.notes
        if isinstance(self._scene, SightedScene) and self._scene.sight != "none":
            chance = conditions.chance(SIGHTS_CHANCE)
            self.sight = Sight(self._scene.sight, model, anatomy, chance)
        if self._scene.gui or self.sight or (self.eyes and self.eyes.has_camera):
            model.add_visuals()  # each of which slows each step
        self.notes += [*model.notes, *plugin_notes(description)]
        return model

    def _least_rotor(self, config: Config) -> float:
        """With which a motor's own damping is stable at Gazebo's step."""
        if MOTOR_KINDS[config.actuation].closed_by_tick:
            return 0.0
        damping = max(SERVO_KD * self._scale.damping, config.joint_damping or 0.0)
        lightest = float(np.linalg.eigvalsh(floating_inertia(self._anatomy))[0])
        return 2.0 * max(damping * self.hardware.dt / LOOP_GAIN - lightest, 0.0)

    def _start_pose(self, model: Model) -> Array:
        pose = matrix_of(np.array([0.0, 0.0, 0.0, self._conditions.roll, 0.0, 0.0]))
        pose[2, 3] = model.depth(pose[:3, :3])
        start: Array = self._scene.start @ pose
        return start

    def _window(self, world: World) -> Window:
        """One that follows the robot, unless the world has one of its own."""
        if world.has_gui:
            return Window(arguments=[], offset=[])
        offset = self._anatomy.leg_length * np.array([-2.2, 1.2, 2.6])
        config = str(share_path("worlds/gui.config"))
        return Window(arguments=["--gui-config", config], offset=offset.tolist())
