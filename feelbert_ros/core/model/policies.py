"""Where the default controller departs from the paper. The paper's preset has them all off."""

from feelbert_ros.compiler.record import Record
from feelbert_ros.core.model.ports import CONTACT_IGNORED, IMU_WANTED


class Policies(Record):
    """Each is tested once, by the stage that joins up the blocks which it chooses between."""

    limited_commands: bool  # keep the speeds and the posture to what the robot can do
    watched: bool  # notice joints that fail, and legs that carry nothing or too much
    estimated_body: bool  # correct the model with what the sensors say
    may_balance: bool  # given an IMU, steer the measured body with contact forces
    may_level: bool  # given an IMU, keep a blind trunk level over a floor that tilts
    shaped_reference: bool  # smooth the command, and leash the reference to the body
    latched_feet: bool  # a phased gait whose stance feet stay put, and which stops
    support_preview: bool  # lean, smoothly and in a crawl only, towards the next support polygon
    muted_warnings: int  # about sensors that these policies have no use for


def policies_for(paper: bool, takes_torque: bool, holds_angles: bool) -> Policies:
    may_balance = takes_torque and not paper
    contacts = sum(CONTACT_IGNORED << leg for leg in range(4))
    return Policies(
        limited_commands=not paper,
        watched=not paper,
        estimated_body=not paper,
        may_balance=may_balance,
        may_level=holds_angles and not paper,
        shaped_reference=not paper,
        latched_feet=not paper,
        support_preview=not paper,
        muted_warnings=(contacts if paper else 0) | (0 if may_balance else IMU_WANTED),
    )
