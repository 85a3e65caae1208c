"""Everything that the tick remembers: each block's record, in the order of the stages."""

from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.act.motors.registry import Motors
from feelbert_ros.core.act.moves import Move
from feelbert_ros.core.act.odometry import Odometer
from feelbert_ros.core.act.righting import Righting
from feelbert_ros.core.body.manager import BodyManager
from feelbert_ros.core.body.zmp import Zmp
from feelbert_ros.core.estimate.contact import Contacts
from feelbert_ros.core.estimate.friction import Grip
from feelbert_ros.core.estimate.ground import Ground
from feelbert_ros.core.estimate.momentum import Loads
from feelbert_ros.core.estimate.outside import Outside
from feelbert_ros.core.estimate.state_estimator import Estimate
from feelbert_ros.core.estimate.treads import Treads
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.feet.outlook import Outlook
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.model.policies import Policies
from feelbert_ros.core.model.ports import Inputs, Outputs
from feelbert_ros.core.model.style import Styles
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.command import Command, CommandLimits
from feelbert_ros.core.reference.pose import Reference
from feelbert_ros.core.sense.freshness import Freshness
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Encoders
from feelbert_ros.core.sense.switches import Switches
from feelbert_ros.core.supervisor import Supervisor
from feelbert_ros.core.watch.carrying import Carrying
from feelbert_ros.core.watch.isolation import Isolation
from feelbert_ros.core.watch.progress import Progress
from feelbert_ros.core.watch.tracking import Trackers


class State(Record):
    """Only a stage is given this. It hands each block the records that the block uses."""

    inputs: Inputs
    outputs: Outputs
    request: int  # for the next tick

    clock: Clock
    trunk: Trunk
    shapes: Shapes
    policies: Policies
    styles: Styles
    style: int  # the one in force
    supervisor: Supervisor
    body: Body

    encoders: Encoders
    freshness: Freshness
    attitude: Attitude
    switches: Switches

    loads: Loads
    outside: Outside
    contacts: Contacts
    estimate: Estimate
    ground: Ground
    treads: Treads
    grip: Grip

    outlook: Outlook
    command: Command
    limits: CommandLimits
    reference: Reference

    gait: Gait
    feet: Feet

    zmp: Zmp
    manager: BodyManager

    motors: Motors
    joints: AllJoints
    move: Move
    righting: Righting
    odometer: Odometer

    carrying: Carrying
    isolation: Isolation
    trackers: Trackers
    progress: Progress
