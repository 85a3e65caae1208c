"""The controller node's subscriptions."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from sensor_msgs.msg import Imu as ImuMessage
from sensor_msgs.msg import JointState
from std_msgs.msg import UInt8MultiArray

from feelbert_ros.control.messages import Imu
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.nodes.controller import imu
from feelbert_ros.nodes.controller.orders import OrderInputs
from feelbert_ros.nodes.controller.pace import Gatherer
from feelbert_ros.nodes.controller.readings import STALE, Joints, Latest, Orders
from feelbert_ros.nodes.shared import cdr
from feelbert_ros.nodes.shared.topics import Mailbox, best_effort
from feelbert_ros.nodes.shared.wire import period_of
from feelbert_ros.settings.config import Config

JOINT_QUEUE = 32  # a tick's worth from several publishers, each at up to 1 kHz
# Gains on an old reading are a torque that nothing checks. In s, and in ticks if that is longer.
STALE_FOR_TORQUE, TICKS_FOR_TORQUE = 0.03, 2.5
NO_FEEDBACK = "if the servos report nothing, set joint_feedback:=false"


class Inputs(OrderInputs):
    def __init__(
        self,
        node: Any,
        joint_names: Sequence[str],
        orders: Orders,
        imu_frame: imu.ImuFrame,
        *,
        stamped: bool,
        config: Config,
    ) -> None:
        names = [name.encode() for name in joint_names]
        super().__init__(node, orders, stamped=stamped)
        self._kind = MOTOR_KINDS[config.actuation]
        for_torque = max(STALE_FOR_TORQUE, TICKS_FOR_TORQUE / config.rate)
        self.joints = Joints(names, for_torque if self._kind.closed_by_tick else STALE)
        self.contacts: Latest[Sequence[bool]] = Latest()
        self.imu: Latest[Imu] = Latest()
        self._imu_frame = imu_frame
        self._gatherer = Gatherer(names, period_of(config.rate))
        self._heard: deque[cdr.JointColumns] = deque(maxlen=JOINT_QUEUE)
        self.joint_states: Mailbox | None = None
        if config.joint_feedback:
            self.joint_states = Mailbox(node, JointState, "joint_states", best_effort(JOINT_QUEUE))
        self.pacing = [self.joint_states] if self.joint_states else []  # which set off a tick
        self._foot_contacts = Mailbox(node, UInt8MultiArray, "foot_contacts", best_effort(1))
        self._imu_data = Mailbox(node, ImuMessage, "imu/data", best_effort(1))
        self._routes |= {self._foot_contacts: self._on_foot_contacts, self._imu_data: self._on_imu}
        self.mailboxes = (*self.pacing, *self._routes)

    def listen(self, now: int) -> bool:
        """Take the joint states for the next `read`, and say whether they finish a reading."""
        whole = False
        for data in self.joint_states.take_bytes() if self.joint_states else ():
            message = cdr.read_joint_state(data)
            self._heard.append(message)
            if message.position and self._gatherer.completes(message.names, now):
                whole = True
        return whole

    def read(self, now: float) -> list[str]:
        """Take what has come in, and say what had to be ignored."""
        ignored = []
        while self._heard and self.joint_states:
            stamp, names, positions, velocities, _ = self._heard.popleft()
            try:
                self.joints.put(names, positions, velocities, now, stamp)
            except ValueError as error:
                ignored.append(f"a message on {self.joint_states.topic} was ignored: {error}")
        return ignored + super().read(now)

    def angles(self, now: float) -> tuple[list[float] | None, list[float] | None]:
        """The joints' positions and velocities, as `Controller.step` takes them."""
        return self.joints.get(now) if self.joint_states else (None, None)

    def missing_joints(self, now: float) -> str | None:
        if self.joint_states is None:
            return None
        absence = self.joints.absence(self.joint_states.topic, now)
        hopeless = self._kind.holds_angles and not self.joints.heard
        return f"{absence}; {NO_FEEDBACK}" if hopeless else absence

    def faults(self, now: float) -> Iterator[str]:
        """Sensors that have gone quiet, or whose frame is in doubt."""
        for sensor, mailbox in ((self.contacts, self._foot_contacts), (self.imu, self._imu_data)):
            if sensor.lost(now):
                yield f"{mailbox.topic} has stopped; going on without it"
        if self._imu_frame.doubt and self.imu.get(now):
            yield f"{self._imu_data.topic} {self._imu_frame.doubt}"

    def _on_foot_contacts(self, data: bytes, now: float) -> None:
        flags = cdr.read_flags(data)
        if len(flags) != 4:
            raise ValueError(f"it has {len(flags)} flags, not 4")
        self.contacts.put(flags, now)

    def _on_imu(self, data: bytes, now: float) -> None:
        frame, numbers = cdr.read_framed(data, imu.NUMBERS)
        reading = imu.imu_of(numbers)
        self._imu_frame.follow(frame)
        self.imu.put(reading, now)
