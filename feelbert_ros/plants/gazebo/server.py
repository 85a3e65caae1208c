"""Gazebo's side of the lockstep: a program that takes one step for each set of torques it is sent.

It imports nothing but Gazebo and the standard library, so any Python that has Gazebo's bindings
can run it. Each message on its connection begins with one of the letters below.
"""

from __future__ import annotations

import ctypes
import importlib
import json
import os
import pkgutil
import re
import shutil
import signal
import struct
import subprocess
import sys
import threading
import time
from collections import deque
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, NoReturn

# To Gazebo.
STEP = b"s"  # and FORCES
LISTEN = b"l"  # and, as JSON, the sensors' topics that are wanted from now on
# From it.
READY = b"r"
STATE = b"t"  # and MOTION, after each step
SAMPLE = b"m"  # and a topic, a zero byte, and that topic's message
PAUSED = b"p"  # in its window, or by a service

FORCES = struct.Struct("18d")  # twelve torques, and a wrench about the trunk's centre of mass
MOTION = struct.Struct("37d")  # the trunk's place, w, x, y, z and twist; twelve angles; their rates

NO_BINDINGS = 3  # an exit status
OLDEST = 8  # Harmonic
BACKLOG = 64  # samples
_ON_SAMPLE = ctypes.CFUNCTYPE(
    None, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_char_p, ctypes.c_void_p
)


def bindings() -> tuple[Any, Any]:
    """The newest gz.sim, and its gz.math. Before Jetty, their names end in their versions."""
    names = [each.name for each in pkgutil.iter_modules(importlib.import_module("gz").__path__)]
    versions = [int(name[3:]) for name in names if re.fullmatch(r"sim\d+", name)]
    newest = max(versions, default=0)
    if "sim" not in names and newest < OLDEST:
        raise ImportError("gz.sim is missing, or is older than Harmonic")
    endings = ("", "") if "sim" in names else (newest - 1, newest)
    maths = importlib.import_module(f"gz.math{endings[0]}")
    return importlib.import_module(f"gz.sim{endings[1]}"), maths


class Listener:
    """Subscribes through gz-transport's C interface, as not every build has its Python one."""

    def __init__(self) -> None:
        with open("/proc/self/maps", encoding="utf-8", errors="replace") as maps:
            loaded = re.search(r"/.*/libgz-transport\d*\.so[.\d]*$", maps.read(), re.MULTILINE)
        if loaded is None:
            raise OSError("Gazebo has not loaded gz-transport")
        self._library = ctypes.CDLL(loaded[0])
        self._library.gzTransportNodeCreate.restype = ctypes.c_void_p
        self._node = ctypes.c_void_p(self._library.gzTransportNodeCreate(None))
        self._callbacks: dict[str, Any] = {}  # kept for good, as a call may be under way
        self._topics: set[str] = set()
        self.samples: deque[bytes] = deque(maxlen=BACKLOG)

    def listen(self, topics: set[str]) -> None:
        """Gazebo renders only for a sensor that has a subscriber."""
        for topic in topics - self._topics:
            callback = self._callbacks.setdefault(topic, self._callback(topic))
            self._library.gzTransportSubscribe(self._node, topic.encode(), callback, None)
        for topic in self._topics - topics:
            self._library.gzTransportUnsubscribe(self._node, topic.encode())
        self._topics = topics

    def _callback(self, topic: str) -> Any:
        head = SAMPLE + topic.encode() + b"\0"
        return _ON_SAMPLE(
            lambda data, size, _kind, _user: self.samples.append(
                head + ctypes.string_at(data, size)
            )
        )


class Stepper:
    """Gazebo calls `before_step`, which returns only when the next step has been asked for."""

    def __init__(self, link: Connection, sim: Any, maths: Any, job: dict[str, Any]) -> None:
        self._link, self._sim, self._vector, self._job = link, sim, maths.Vector3d, job
        self._trunk: Any = None
        self._joints: list[Any] = []
        self._listener: Listener | None = None
        self._started = False

    def before_step(self, info: Any, entities: Any) -> None:
        try:
            if info.paused:
                self._link.send_bytes(PAUSED)
                time.sleep(0.02)
                return
            if not self._started:
                self._start(entities)
            elif not self._report(entities):
                return
            self._apply(entities, FORCES.unpack_from(self._next_step(), 1))
        except (EOFError, ConnectionError):
            threading.Event().wait()  # for `_follow_parent`
        except Exception as error:  # Gazebo would abort
            _fail(repr(error))

    def _start(self, entities: Any) -> None:
        self._find(entities)
        self._started = True
        if (window := self._job["window"]) is not None:
            shown = subprocess.Popen(["gz", "sim", "-g", *window["arguments"]])
            if window["offset"]:
                following = (shown, self._job["model"], window["offset"])
                threading.Thread(target=_follow_robot, args=following, daemon=True).start()
        self._link.send_bytes(READY)

    def _find(self, entities: Any) -> None:
        sim, job = self._sim, self._job
        world = sim.World(sim.world_entity(entities))
        model = sim.Model(world.model_by_name(entities, job["model"]))
        if not model.valid(entities):
            _fail("the robot is not in the world")
        self._trunk = sim.Link(model.link_by_name(entities, job["trunk"]))
        self._trunk.enable_velocity_checks(entities, True)
        self._joints = [sim.Joint(model.joint_by_name(entities, name)) for name in job["joints"]]
        for joint in self._joints:
            joint.enable_position_check(entities, True)
            joint.enable_velocity_check(entities, True)

    def _report(self, entities: Any) -> bool:
        """False after a reset of the world, which takes a step to give the state again."""
        trunk, joints = self._trunk, self._joints
        angles = [joint.position(entities) for joint in joints]
        if not all(angles):
            self._find(entities)
            return False
        pose = trunk.world_pose(entities)
        linear, angular = (
            trunk.world_linear_velocity(entities),
            trunk.world_angular_velocity(entities),
        )
        turn = pose.rot()
        state = MOTION.pack(
            *(pose.x(), pose.y(), pose.z(), turn.w(), turn.x(), turn.y(), turn.z()),
            *(linear.x(), linear.y(), linear.z(), angular.x(), angular.y(), angular.z()),
            *[angle[0] for angle in angles],
            *[joint.velocity(entities)[0] for joint in joints],
        )
        while self._listener is not None and self._listener.samples:
            self._link.send_bytes(self._listener.samples.popleft())
        self._link.send_bytes(STATE + state)
        return True

    def _next_step(self) -> bytes:
        while (message := self._link.recv_bytes()).startswith(LISTEN):
            self._listener = self._listener or Listener()
            self._listener.listen(set(json.loads(message[1:])))
        return message

    def _apply(self, entities: Any, forces: tuple[float, ...]) -> None:
        for joint, torque in zip(self._joints, forces, strict=False):
            joint.set_force(entities, [torque])
        if any(forces[12:]):
            self._trunk.add_world_force(entities, self._vector(*forces[12:15]))
            self._trunk.add_world_wrench(entities, self._vector(), self._vector(*forces[15:]))


def _fail(why: str, status: int = 1) -> NoReturn:
    """At once: Gazebo's own shutdown can hang on its renderer."""
    print(f"[Err] {why}", file=sys.stderr, flush=True)
    os._exit(status)


def _follow_robot(window: subprocess.Popen[bytes], model: str, offset: list[float]) -> None:
    """The window's camera takes no target until its scene has that, so it is asked until it has."""
    x, y, z = offset
    request = (
        f'track_mode: FOLLOW follow_target: {{name: "{model}"}} follow_pgain: 0.1 '
        f"follow_offset: {{x: {x} y: {y} z: {z}}} track_pgain: 0.3"
    )
    topic = partial(subprocess.run, capture_output=True, text=True)
    while window.poll() is None:
        topic(["gz", "topic", "-t", "/gui/track", "-m", "gz.msgs.CameraTrack", "-p", request])
        time.sleep(1.0)
        if model in topic(["gz", "topic", "-e", "-d", "1", "-t", "/gui/currently_tracked"]).stdout:
            return


def _activate_conda() -> None:
    """What `conda activate` would have set for Gazebo."""
    if os.path.isdir(os.path.join(sys.prefix, "conda-meta")):
        os.environ["PATH"] = os.pathsep.join([f"{sys.prefix}/bin", os.environ.get("PATH", "")])
        os.environ["OGRE_RESOURCE_PATH"] = f"{sys.prefix}/lib/OGRE"
        os.environ["OGRE2_RESOURCE_PATH"] = f"{sys.prefix}/lib/OGRE-Next"


def _follow_parent(folder: str) -> None:
    """Its standard input ends with the parent, even if that is killed while Gazebo is busy."""
    os.read(0, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os.killpg(0, signal.SIGKILL)  # this program leads a group, which has its window too


def main() -> None:
    job = json.loads(sys.argv[1])
    _activate_conda()
    try:
        sim, maths = bindings()
    except ImportError as error:
        _fail(str(error), NO_BINDINGS)
    stepper = Stepper(Connection(job["connection"]), sim, maths, job)
    os.set_inheritable(job["connection"], False)
    folder = os.path.dirname(job["world"])
    threading.Thread(target=_follow_parent, args=(folder,), daemon=True).start()
    if job["window"] is not None and shutil.which("gz") is None:
        _fail("its window needs the `gz` command, which is not on PATH")
    fixture = sim.TestFixture(job["world"])
    fixture.on_pre_update(stepper.before_step)
    fixture.finalize()
    fixture.server().run(True, 0, False)
    _fail("its server was stopped")


if __name__ == "__main__":
    main()
