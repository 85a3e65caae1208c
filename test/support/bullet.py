"""The physical plants once more, in PyBullet: an engine that the controller is not tuned on.

Its legs have no rotor inertia and no dry friction, and a servo is Bullet's own position motor.
"""

import math
from collections import deque
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np
import pybullet
from scipy.spatial.transform import Rotation

from feelbert_ros import Controller, Imu
from feelbert_ros.compiler.view import new_view
from feelbert_ros.control.assembly import start_angles, starts_lying
from feelbert_ros.plants import fitting
from feelbert_ros.plants.conditions import FRICTION
from feelbert_ros.plants.flaws import SensorErrors
from feelbert_ros.plants.hardware.motors import BACKLASH, Motors, run_motors
from feelbert_ros.plants.plant import Sensors, Truth, has_fallen
from feelbert_ros.plants.sensing import Fitted
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.trials.measures import Rig

STEP = 0.001  # s
GRAVITY = 9.81
ERRORS = SensorErrors()


@dataclass(frozen=True)
class BulletRig(Rig):
    def start(self):
        plant = BulletPlant(self.robot, self.config, self.conditions)
        return Controller(self.robot, self.config), plant


class BulletPlant:
    def __init__(self, robot, config, conditions):
        self._anatomy = anatomy = anatomy_of(robot, config)
        self._client = pybullet.connect(pybullet.DIRECT)
        self._fitted = Fitted.to(config, conditions)
        self._is_servo = config.actuation == "position"
        self._substeps = round(1.0 / config.rate / STEP)
        self._noise = np.random.default_rng(conditions.seed)
        self._force, self._push_steps = np.zeros(3), 0
        self.starts_lying = starts_lying(config)
        self.tilt_floor(0.0, 0.0)
        self._call("setTimeStep", STEP)
        floor = self._call(
            "createMultiBody", 0, self._call("createCollisionShape", pybullet.GEOM_PLANE)
        )
        self._call("changeDynamics", floor, -1, lateralFriction=1.0)
        with TemporaryDirectory() as folder:
            path = Path(folder, "robot.urdf")
            ElementTree(_urdf(anatomy)).write(path)
            flags = pybullet.URDF_USE_INERTIA_FROM_FILE | pybullet.URDF_MAINTAIN_LINK_ORDER
            self._body = self._call("loadURDF", str(path), flags=flags)
        self._joints = list(range(1, 13))  # joint 0 carries the trunk on the root
        self._shanks = self._joints[2::3]
        self._max_torque = np.concatenate([leg.max_torque for leg in anatomy.legs])
        for link in range(-1, 13):
            self._on_body("changeDynamics", link, lateralFriction=conditions.friction or FRICTION)
            self._on_body("changeDynamics", link, linearDamping=0.0, angularDamping=0.0)
        self._on_body(
            "setJointMotorControlArray", self._joints, pybullet.VELOCITY_CONTROL, forces=[0.0] * 12
        )
        standing = np.concatenate([leg.stand_angles for leg in anatomy.legs])
        angles = start_angles(anatomy, config)
        for joint, angle in zip(self._joints, angles - standing, strict=True):
            self._on_body("resetJointState", joint, angle)
        self._zero = standing
        height = _radius(anatomy) - self._feet()[:, 2].min()
        self._on_body("resetBasePositionAndOrientation", (0.0, 0.0, height), (0, 0, 0, 1))
        self._motors = motors = new_view(Motors)
        fitting.fit_motors(motors, config.actuation, anatomy, angles)
        self._take = fitting.order_writer(motors.order, config.actuation)
        self._run_motors = fitting.bound(run_motors, motors)
        self._imu_velocity = np.zeros(3)
        self._readings = deque([self._read(True)], maxlen=self._fitted.delay + 1)

    def __del__(self):
        if pybullet is not None and pybullet.isConnected(self._client):
            pybullet.disconnect(self._client)

    def sense(self):
        return self._readings[0]

    def advance(self, drive):
        self._take(drive)
        for _ in range(self._substeps):
            (self._drive_servos if self._is_servo else self._apply_torques)(*self._joint_state())
            if self._push_steps > 0:
                self._push_steps -= 1
                place = self._on_body("getLinkState", 0)[0]
                self._on_body("applyExternalForce", 0, self._force, place, pybullet.WORLD_FRAME)
            self._call("stepSimulation")
        self._readings.append(self._read(False))

    def push(self, impulse, duration=0.1):
        self._force, self._push_steps = np.asarray(impulse) / duration, round(duration / STEP)

    def tilt_floor(self, roll, pitch):
        self._floor = Rotation.from_euler("xyz", (roll, pitch, 0.0)).as_matrix()
        self._call("setGravity", *(-GRAVITY * self._floor[2]))

    def truth(self):
        position, rotation, velocity, spin = self._root()
        level = pybullet.getEulerFromQuaternion(
            Rotation.from_matrix(self._floor @ rotation).as_quat()
        )
        return Truth(
            pose=np.array([*position, *level]),
            twist=np.concatenate([velocity @ rotation, spin @ rotation]),
            joint_positions=self._joint_state()[0],
            contacts=self._contacts(),
            feet=self._feet(),
            fallen=has_fallen(self._anatomy, rotation, position[2]),
        )

    def _call(self, name, *arguments, **options):
        return getattr(pybullet, name)(*arguments, physicsClientId=self._client, **options)

    def _on_body(self, name, *arguments, **options):
        return self._call(name, self._body, *arguments, **options)

    def _torques(self, angles, rates):
        torques = np.zeros(12)
        self._run_motors(angles.ravel(), rates.ravel(), torques, STEP)
        return torques

    def _apply_torques(self, angles, rates):
        torques = self._torques(angles, rates)
        self._on_body(
            "setJointMotorControlArray", self._joints, pybullet.TORQUE_CONTROL, forces=torques
        )

    def _drive_servos(self, angles, rates):
        self._torques(angles, rates)
        velocity, shaft = np.array([(motor.speed, motor.target) for motor in self._motors.joints]).T
        targets = shaft + (angles - shaft).clip(-0.5 * BACKLASH, 0.5 * BACKLASH)
        self._on_body(
            "setJointMotorControlArray",
            self._joints,
            pybullet.POSITION_CONTROL,
            targetPositions=targets - self._zero,
            targetVelocities=velocity,
            forces=self._max_torque,
        )

    def _joint_state(self):
        angles, rates = np.array([s[:2] for s in self._on_body("getJointStates", self._joints)]).T
        return angles + self._zero, rates

    def _root(self):
        position, turn = self._on_body("getBasePositionAndOrientation")
        velocity, spin = self._on_body("getBaseVelocity")
        rotation = np.reshape(pybullet.getMatrixFromQuaternion(turn), (3, 3))
        return np.array(position), rotation, np.array(velocity), np.array(spin)

    def _feet(self):
        states = self._on_body("getLinkStates", self._shanks, computeForwardKinematics=True)
        return np.array(
            [
                pybullet.multiplyTransforms(*state[4:6], leg.foot - leg.pivots[2], (0, 0, 0, 1))[0]
                for state, leg in zip(states, self._anatomy.legs, strict=True)
            ]
        )

    def _contacts(self):
        pressed = {point[3] for point in self._on_body("getContactPoints") if point[9] > 0.0}
        return np.array([shank in pressed for shank in self._shanks])

    def _read(self, first):
        noise, (angles, rates) = self._noise.standard_normal(33), self._joint_state()
        _, rotation, velocity, spin = self._root()
        velocity = velocity + np.cross(spin, rotation @ self._anatomy.imu_position)
        thrust = (velocity - self._imu_velocity) / (self._substeps * STEP)
        self._imu_velocity, mounted = velocity, rotation @ self._anatomy.imu_rotation
        turn = Rotation.from_matrix(self._floor @ mounted)
        imu = Imu(
            (turn * Rotation.from_rotvec(ERRORS.attitude_noise * noise[24:27])).as_quat(),
            spin @ mounted + ERRORS.gyro_noise * noise[27:30],
            (thrust + GRAVITY * self._floor[2]) @ mounted + ERRORS.accelerometer_noise * noise[30:],
        )
        every = Sensors(
            angles + ERRORS.angle_noise * noise[:12],
            np.ones(4, dtype=bool) if first else self._contacts(),
            rates + ERRORS.rate_noise * noise[12:24],
            imu,
        )
        return self._fitted.of(every)


def _radius(anatomy):
    return max(anatomy.foot_radius, 0.002)


def _trunk(anatomy):
    """The whole robot, less its legs."""
    parts = [(1.0, anatomy.whole)] + [(-1.0, link) for leg in anatomy.legs for link in leg.links]
    mass = sum(sign * part.mass for sign, part in parts)
    centre = sum(sign * part.mass * part.centre for sign, part in parts) / mass
    inertia = np.zeros((3, 3))
    for sign, part in parts:
        arm = part.centre - centre
        inertia += sign * (part.inertia + part.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm)))
    return mass, centre, inertia


def _urdf(anatomy):
    """The trunk, twelve links and four round feet. Its zero pose is the standing one."""
    robot = Element("robot", name="robot")
    _link(robot, "root", 1e-6, np.zeros(3), 1e-9 * np.eye(3))
    _link(robot, "trunk", *_trunk(anatomy))
    _joint(robot, "fixed", "root", "trunk", np.zeros(3))
    for leg in anatomy.legs:
        parent, origin = "trunk", np.zeros(3)
        for index, (name, mass) in enumerate(zip(leg.joint_names, leg.links, strict=True)):
            pivot, stand = leg.pivots[index], leg.stand_angles[index]
            link = _link(robot, name, mass.mass, mass.centre - pivot, mass.inertia)
            joint = _joint(robot, "revolute", parent, name, pivot - origin)
            _add(joint, "axis", xyz=leg.axes[index])
            ends = [leg.lower[index], leg.upper[index]] - stand
            lower, upper = np.clip(ends, -math.tau, math.tau)
            _add(joint, "limit", lower=lower, upper=upper, effort=1e3, velocity=1e3)
            parent, origin = name, pivot
        foot = _add(link, "collision")
        _add(foot, "origin", xyz=leg.foot - origin)
        _add(_add(foot, "geometry"), "sphere", radius=_radius(anatomy))
    indent(robot)  # Bullet cuts long lines
    return robot


def _link(robot, name, mass, centre, inertia):
    link = SubElement(robot, "link", name=name)
    inertial = _add(link, "inertial")
    _add(inertial, "origin", xyz=centre)
    _add(inertial, "mass", value=mass)
    axes = "xyz"
    moments = {f"i{axes[i]}{axes[j]}": inertia[i, j] for i in range(3) for j in range(i, 3)}
    _add(inertial, "inertia", **moments)
    return link


def _joint(robot, kind, parent, child, origin):
    joint = SubElement(robot, "joint", name=f"to_{child}", type=kind)
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    _add(joint, "origin", xyz=origin)
    return joint


def _add(parent, tag, **numbers):
    texts = {name: " ".join(map(repr, np.ravel(value).tolist())) for name, value in numbers.items()}
    return SubElement(parent, tag, texts)
