"""Real node processes over real DDS, each test in a ROS domain of its own."""

import contextlib
import functools
import sys
import time
from collections import defaultdict

import numpy as np
import pytest

from feelbert_ros import Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.launching.sandbox import Processes, node_command, own_domain
from feelbert_ros.nodes.shared import wire

rclpy = pytest.importorskip("rclpy", reason="needs ROS 2, or the extra `ros`")

from diagnostic_msgs.msg import DiagnosticArray  # noqa: E402
from geometry_msgs.msg import Twist  # noqa: E402
from nav_msgs.msg import Odometry  # noqa: E402
from rcl_interfaces.srv import SetParameters  # noqa: E402
from rclpy.executors import SingleThreadedExecutor  # noqa: E402
from rclpy.serialization import deserialize_message  # noqa: E402
from rosgraph_msgs.msg import Clock  # noqa: E402
from sensor_msgs.msg import JointState  # noqa: E402
from std_msgs.msg import Float64MultiArray  # noqa: E402
from std_srvs.srv import Trigger  # noqa: E402
from visualization_msgs.msg import Marker  # noqa: E402

URDF = str(share_path("urdf/go2.urdf"))
PATIENCE = 180.0  # s; only a failing test waits this long


@functools.cache
def go2():
    return Robot.go2()


def twist(vx=0.0, vy=0.0, yaw_rate=0.0):
    message = Twist()
    message.linear.x, message.linear.y, message.angular.z = vx, vy, yaw_rate
    return message


class Probe(contextlib.ExitStack):
    """A node of the test's own, in the domain that the environment names."""

    def __init__(self):
        super().__init__()
        context = rclpy.Context()
        context.init([])
        self.callback(context.try_shutdown)
        self.node = rclpy.create_node("probe", context=context)
        self.callback(self.node.destroy_node)
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.node)
        self.callback(self._executor.shutdown)
        self._publishers = {}
        self._statuses = defaultdict(list)
        self.node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 100)

    def explain(self):
        return ""

    def until(self, done, each=None):
        """Spin until `done()` is true, calling `each` twenty times a second."""
        deadline, due = time.monotonic() + PATIENCE, 0.0
        while not (outcome := done()):
            assert time.monotonic() < deadline, f"gave up waiting\n{self.explain()}"
            if each is not None and time.monotonic() > due:
                each()
                due = time.monotonic() + 0.05
            self._executor.spin_once(timeout_sec=0.01)
        return outcome

    def idle(self, seconds, each=None):
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() > end, each)

    def record(self, kind, topic, qos=1000):
        messages = []
        self.node.create_subscription(kind, topic, lambda message: messages.append(message), qos)
        return messages

    def send(self, topic, message, qos=10):
        """The first message on a topic waits for a subscriber."""
        if topic not in self._publishers:
            publisher = self.node.create_publisher(type(message), topic, qos)
            self._publishers[topic] = publisher
            self.until(publisher.get_subscription_count)
            self.idle(0.2)  # the subscriber finds the publisher a little later
        self._publishers[topic].publish(message)

    def call(self, service, kind=Trigger, **fields):
        client = self.node.create_client(kind, service)
        self.until(client.service_is_ready)
        self.idle(0.2)  # as above, for the reply
        future = client.call_async(kind.Request(**fields))
        self.until(future.done)
        self.node.destroy_client(client)
        return future.result()

    def set_parameter(self, node, name, value):
        parameter = rclpy.Parameter(name, value=value).to_parameter_msg()
        return self.call(f"{node}/set_parameters", SetParameters, parameters=[parameter]).results[0]

    def _on_diagnostics(self, message):
        for status in message.status:
            values = {item.key: item.value for item in status.values}
            self._statuses[status.name].append({"level": status.level, **values})

    def reported(self, namespace="", node="controller", **parts):
        """Wait until each named value of the controller's latest status holds the given text."""
        statuses = self._statuses[f"{namespace}/feelbert_{node}"]

        def holds(key, part):
            return part == statuses[-1][key] if key == "state" else part in statuses[-1][key]

        self.until(lambda: statuses and all(holds(*pair) for pair in parts.items()))
        return statuses[-1]


class Rig(Probe):
    """A probe that starts nodes, and keeps their output in `folder`."""

    def __init__(self, folder):
        go2()
        outer = contextlib.ExitStack()
        outer.enter_context(own_domain())
        super().__init__()
        self._outer = outer
        self._processes = self.enter_context(Processes())
        self._folder = folder
        self._logs = {}

    def __exit__(self, *exception):
        with self._outer:
            return super().__exit__(*exception)

    def start(self, role, *ros_args, **parameters):
        return self.run(node_command(role, parameters, *ros_args))

    def start_script(self, script, **parameters):
        arguments = node_command("", parameters)
        return self.run([sys.executable, "-c", script, *arguments[arguments.index("--ros-args") :]])

    def run(self, command):
        log = self._folder / f"{len(self._logs)}.log"
        with log.open("wb") as output:
            child = self._processes.start(command, output)
        self._logs[child] = log
        return child

    def output(self, child):
        return self._logs[child].read_text()

    def exit_status(self, child, each=None):
        self.until(lambda: child.poll() is not None, each)
        return child.returncode

    def explain(self):
        statuses = {name: history[-1:] for name, history in self._statuses.items()}
        return "\n".join([*map(self.output, self._logs), str(statuses)])


def simulate(rig, namespace="", *, plant="ideal", factor=100, free_running=False, **shared):
    """Start a simulator and a controller, and return the list that the true state goes to."""
    remaps = ("-r", f"__ns:={namespace}", "-r", "/clock:=clock") if namespace else ()
    pace = {"real_time_factor": factor, "free_running": free_running}
    rig.start("simulator", *remaps, plant=plant, **pace, **shared)
    rig.start("controller", *remaps, command_timeout=0, **{"use_sim_time": True, **shared})
    return rig.record(Odometry, f"{namespace}/ground_truth", 1)


def speed_over(rig, truths, seconds):
    """The true speed along x over the next so many simulated seconds."""
    first = truths[-1]
    rig.until(lambda: wire.stamp_of(truths[-1]) >= wire.stamp_of(first) + seconds * wire.SECOND)
    way = truths[-1].pose.pose.position.x - first.pose.pose.position.x
    return way * wire.SECOND / (wire.stamp_of(truths[-1]) - wire.stamp_of(first))


def safe_cells(rig):
    """A function that gives the (n, 3) safe cells of the newest map, which are read only then."""
    samples = []
    rig.node.create_subscription(Marker, "height_map", lambda m: samples.append(m), 3, raw=True)

    def newest():
        found = next((each for each in reversed(samples) if b"safe\0" in each[:64]), None)
        points = [] if found is None else deserialize_message(found, Marker).points
        return np.reshape([wire.xyz_of(point) for point in points], (-1, 3))

    return newest


class Bench:
    """Twelve velocity servos and a clock that the test turns by hand, a tick at a time."""

    def __init__(self, rig, *ros_args, **parameters):
        self.rig = rig
        self.names = list(go2().joint_names)
        self.angles, self.velocity = go2().stand_angles, np.zeros(12)
        self.now = 100 * wire.SECOND
        self.sense = self.send_joints
        self.commands = rig.record(JointState, "joint_commands")
        self.velocities = rig.record(Float64MultiArray, "joint_velocity_commands")
        self.odometry = rig.record(Odometry, "odom")
        parameters = {"urdf": URDF, "use_sim_time": True, **parameters}
        self.process = rig.start("controller", *ros_args, **parameters)
        rig.until(lambda: rig.node.count_subscribers("/joint_states"))
        rig.until(lambda: self.commands and self.velocities and self.odometry, self.turn_clock)
        self.settle()

    def turn_clock(self, seconds=0.01):
        self.now += round(seconds * wire.SECOND)
        message = Clock()
        wire.set_stamp(message.clock, self.now)
        self.rig.send("/clock", message)

    def settle(self):
        """Turn the clock until the controller's ticks are level with it."""
        while True:
            self.turn_clock()
            self.rig.idle(0.2)
            if self._answered():
                return

    def _answered(self):
        return all(wire.stamp_of(log[-1]) == self.now for log in (self.commands, self.odometry))

    def send_joints(self):
        self.rig.send("joint_states", JointState(name=self.names, position=self.angles.tolist()))

    def run(self, ticks, command=None, seconds=0.01):
        """The (ticks, 12) velocities that were commanded."""
        history = []
        for _ in range(ticks):
            self.angles = self.angles + self.velocity * seconds
            if command is not None:
                self.rig.send("cmd_vel", command)
            self.sense()
            self.turn_clock(seconds)
            self.rig.until(self._answered)
            answer = self.commands[-1]
            self.velocity = np.array([answer.velocity[answer.name.index(n)] for n in self.names])
            history.append(self.velocity)
        assert np.isfinite(history).all()
        return np.array(history)

    def pose(self):
        return wire.pose_of(self.odometry[-1])

    def speed(self, ticks, command):
        """The mean forward speed that `odom` shows over so many ticks."""
        start = self.pose()[0]
        self.run(ticks, command)
        return (self.pose()[0] - start) / (0.01 * ticks)
