"""A Go2 in MuJoCo, behind a stand-in for its driver."""

from support.rig import URDF, go2

# isort: split
from rosgraph_msgs.msg import Clock

from feelbert_ros import Config
from feelbert_ros.nodes.shared import wire
from feelbert_ros.plants.create import create_plant


class StandIn:
    """A robot in MuJoCo, on a clock that waits for the controller's message of each tick."""

    def __init__(self, rig, messages, remap, settings, **parameters):
        self.rig, self.messages, self.config = rig, messages, Config(**settings)
        self.plant = create_plant("mujoco", go2(), self.config)
        self.now, self.period = wire.SECOND, wire.period_of(self.config.rate)
        parameters |= {"urdf": URDF, "use_sim_time": True, "command_timeout": 0, **settings}
        self.process = rig.start("controller", "-r", remap, **parameters)

    def turn_clock(self):
        self.now += self.period
        message = Clock()
        wire.set_stamp(message.clock, self.now)
        self.rig.send("/clock", message)

    def sense(self):
        pass

    def run(self, seconds, until=lambda: False):
        """The true states on the way."""
        truths = []
        for _ in range(round(seconds * self.config.rate)):
            count = len(self.messages)
            self.sense()
            self.turn_clock()
            self.rig.until(lambda count=count: len(self.messages) > count or until())
            self.plant.advance(self.drive(self.messages[-1]))
            truths.append(self.plant.truth())
        return truths

    def speed(self, command):
        self.rig.send("cmd_vel", command)
        self.run(1.2)
        first, *_, last = truths = self.run(1.5)
        assert not any(truth.fallen for truth in truths)
        return (last.pose[0] - first.pose[0]) / 1.5
