"""The launch arguments that connect the controller to other people's motors, without ROS."""

import pytest

from feelbert_ros.launching.plan import make_plan

CHAMP = ("joint_trajectory", "joint_group_effort_controller/joint_trajectory")


@pytest.mark.parametrize(
    ("arguments", "remapping", "actuation", "feedback"),
    [
        ({"champ": "true"}, CHAMP, "position", False),
        ({"champ": "true", "joint_feedback": "true"}, CHAMP, "position", True),
        (
            {"champ": "true", "trajectory_controller": "/legs/"},
            ("joint_trajectory", "/legs/joint_trajectory"),
            "position",
            False,
        ),
        ({"trajectory_controller": CHAMP[1].partition("/")[0]}, CHAMP, "position", None),
        ({"velocity_controller": "a"}, ("joint_velocity_commands", "a/commands"), None, None),
        *(
            (
                {"forward_controller": "a", "actuation": kind},
                (f"joint_{kind}_commands", "a/commands"),
                kind,
                None,
            )
            for kind in ("velocity", "position", "effort")
        ),
    ],
)
def test_one_argument_connects_the_motors(arguments, remapping, actuation, feedback):
    plan = make_plan(["controller"], arguments)
    settings = plan.parameters["controller"]
    assert plan.remappings == [remapping]
    assert (settings.get("actuation"), settings.get("joint_feedback")) == (actuation, feedback)


@pytest.mark.parametrize(
    ("name", "value", "actuation"),
    [
        ("forward_controller", "legs", "impedance"),
        ("velocity_controller", "legs", "effort"),
        ("trajectory_controller", "legs", "velocity"),
        ("champ", "true", "effort"),
    ],
)
def test_a_controller_that_would_get_nothing_is_refused(name, value, actuation):
    with pytest.raises(ValueError, match=f"'{name}' needs .* is {actuation}"):
        make_plan(["controller"], {name: value, "actuation": actuation, "joint_feedback": "true"})
