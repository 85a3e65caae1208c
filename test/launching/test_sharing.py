"""Our launch arguments beside those of other launch files, without ROS."""

import pytest

from feelbert_ros.launching.plan import PAD_DRIVER, make_plan
from feelbert_ros.launching.sharing import own_arguments

NAV2 = "controller_server:\n  ros__parameters: {controller_frequency: 20.0}\n"
STAMPED = "/**:\n  ros__parameters: {enable_stamped_cmd_vel: true, bond_period: 1.0}\n"
OURS = "feelbert_controller:\n  ros__parameters: {rate: 200}\n"
EVERYONES = "/**:\n  ros__parameters: {max_tilt: 0.1}\n"


@pytest.mark.parametrize(
    ("text", "included", "taken"),
    [
        (NAV2, True, False),
        (NAV2 + STAMPED, True, False),
        (NAV2 + OURS, True, True),
        (NAV2 + EVERYONES, True, True),
        (NAV2, False, True),  # it was meant for us, so its reader is to refuse it
    ],
)
def test_a_shared_params_file_is_ours_only_if_it_has_something_for_us(
    tmp_path, text, included, taken
):
    file = tmp_path / "params.yaml"
    file.write_text(text)
    arguments, notes = own_arguments(["params_file"], {"params_file": str(file)}, included=included)
    assert arguments == {"params_file": str(file) if taken else ""}
    assert ["feelbert_params_file" in note for note in notes] == [True] * (not taken)


def test_an_argument_with_our_prefix_wins():
    everyones = {"use_sim_time": "True", "params_file": "nav2.yaml", "feelbert_params_file": "a"}
    arguments, notes = own_arguments(["use_sim_time", "params_file"], everyones, included=True)
    assert (arguments, notes) == ({"use_sim_time": "True", "params_file": "a"}, [])
    assert make_plan(["controller"], {"use_sim_time": "True"}).use_sim_time


def test_the_dead_zone_moves_from_the_pads_driver_into_teleop():
    plan = make_plan(["controller", "teleop"], {"pad": "game_controller"})
    assert (PAD_DRIVER["deadzone"], plan.parameters["teleop"]["deadzone"]) == (0.0, 0.05)
