"""`feelbert check --from-champ` and `--write-ros2-control`."""

import xml.etree.ElementTree as ET

import pytest
import yaml

from feelbert_ros import Config, Robot
from feelbert_ros.cli.main import main
from feelbert_ros.launching.plan import make_plan

from support.urdf_edits import FEET, GO2, LEG_JOINTS, Urdf

LEGS = {"left_front": "FL", "right_front": "FR", "left_hind": "RL", "right_hind": "RR"}
GAIT = {
    "knee_orientation": ">>",
    "pantograph_leg": False,
    "odom_scaler": 0.9,
    "max_linear_velocity_x": 0.3,
    "max_linear_velocity_y": 0.25,
    "max_angular_velocity_z": 0.5,
    "swing_height": 0.04,
    "stance_duration": 0.25,
    "nominal_height": 0.27,
}


def champ(folder, *, ros=2, legs=LEGS, encoding="utf-8", **gait):
    """In the layout of CHAMP's set-up assistant."""
    parts = ("hip", "thigh", "calf", "foot")
    links = {leg: [f"{name}_{part}" for part in parts] for leg, name in legs.items()}
    joints = {leg: [f"{link}_joint" for link in names] for leg, names in links.items()}
    for part, key, values in (
        ("gait", "gait", GAIT | gait),
        ("joints", "joints_map", joints),
        ("links", "links_map", {"base": "base", **links}),
    ):
        file = folder / "config" / part / f"{part}.yaml"
        file.parent.mkdir(parents=True)
        wrapped = {"/**": {"ros__parameters": {key: values}}} if ros == 2 else values
        file.write_text(yaml.safe_dump(wrapped), encoding, newline="\r\n")
    return folder


@pytest.fixture
def check(tmp_path, capsys):
    """The status, and what was printed, on one line."""

    def run(*arguments):
        status, printed = main(["check", *map(str, arguments)]), capsys.readouterr()
        return status, " ".join((printed.out + printed.err).replace("\n#", " ").split())

    return run


def parameters_in(file):
    return make_plan(["controller"], {"params_file": str(file)}).parameters["controller"]


@pytest.mark.parametrize(("ros", "encoding"), [(2, "utf-8"), (1, "utf-16")])
def test_champs_settings_become_ours_and_the_rest_is_named(check, tmp_path, ros, encoding):
    folder, file = champ(tmp_path, ros=ros, encoding=encoding, trim=1), tmp_path / "ours.yaml"
    status, printed = check(GO2, "--from-champ", folder, "--write-config", file)
    config = Config.from_yaml(file)
    assert status == 0 and parameters_in(file)["joints"] == LEG_JOINTS
    assert config == Config(
        actuation="position",
        joint_feedback=False,
        feet=FEET,
        knees="backward",
        stand_height=config.stand_height,
        max_forward_speed=0.3,
        max_backward_speed=0.3,
        max_sideways_speed=0.25,
        max_yaw_rate=0.5,
        step_height=0.04,
    )
    robot = Robot.from_urdf(GO2, config)
    assert robot.foot_positions(robot.stand_angles)[:, 2] == pytest.approx(-0.27, abs=1e-4)
    for text in (printed, file.read_text()):
        assert text.count("Left out") == 4
        assert all(key in text for key in ("pantograph", "odom_scaler", "stance_duration", "trim"))


def test_without_a_urdf_it_prints_all_but_the_height(tmp_path, capsys):
    assert main(["check", "--from-champ", str(champ(tmp_path))]) == 0
    (tmp_path / "ours.yaml").write_text(printed := capsys.readouterr().out)
    config = Config.from_yaml(tmp_path / "ours.yaml")
    assert (config.step_height, config.stand_height) == (0.04, None)
    assert "Left out nominal_height" in printed


@pytest.mark.parametrize(
    ("gait", "said"),
    [
        ({"nominal_height": 0.9}, "Left out nominal_height, '0.9'"),
        ({"swing_height": "high"}, "Left out swing_height, 'high': it is not a number"),
        ({"swing_height": 0.5}, "Left out swing_height, '0.5': at the motors' top speed"),
        ({"max_linear_velocity_y": 0.0}, "'max_sideways_speed' must be between"),
        ({"knee_orientation": ["<"]}, "it is none of >> << >< <>"),
        ({"max_linear_velocity_x": 9.0}, "Lower limits are derived"),
    ],
)
def test_a_value_that_does_not_fit_is_named(check, tmp_path, gait, said):
    status, printed = check(GO2, "--from-champ", champ(tmp_path, **gait))
    assert status == 0 and said in printed


def test_the_users_own_settings_are_kept_and_a_templates_speed_limit_is_not(check, tmp_path):
    urdf, own, file = Urdf(), tmp_path / "own.yaml", tmp_path / "ours.yaml"
    for joint in LEG_JOINTS:
        urdf.limit(joint, velocity=1.5)
    (tmp_path / "slow.urdf").write_text(urdf.text())
    own.write_text("step_height: 0.06\njoint_feedback: true\n")
    options = ("--from-champ", champ(tmp_path), "--config", own, "--write-config", file)
    _, printed = check(tmp_path / "slow.urdf", *options)
    config = Config.from_yaml(file)
    assert (config.step_height, config.joint_feedback, config.max_joint_speed) == (0.06, True, 8.0)
    assert "your own step_height is kept" in printed and "limit of 1.5 rad/s" in printed


def test_the_driver_gets_champs_order_of_legs_whatever_the_urdf_says(check, tmp_path):
    turned = dict(zip(LEGS, reversed(LEGS.values()), strict=True))
    file = tmp_path / "ours.yaml"
    _, printed = check(GO2, "--from-champ", champ(tmp_path, legs=turned), "--write-config", file)
    assert [name[:2] for name in parameters_in(file)["joints"][::3]] == ["RR", "RL", "FR", "FL"]
    assert "root_rpy" in printed


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("gait/gait.yaml", None, "has no gait.yaml"),
        ("other/gait.yaml", "a: 1", "give the folder of one robot"),
        ("gait/gait.yaml", "a: 1\nknee_orientation: >>\n", "gait.yaml: line 2"),
        ("gait/gait.yaml", "", "gait.yaml: it has no settings"),
        ("links/links.yaml", "- base", "links.yaml: it must hold"),
        ("links/links.yaml", "base: base", "it has no 'left_front'"),
        ("joints/joints.yaml", "left_front: [a]", "'left_front' must list"),
        ("joints/joints.yaml", yaml.dump({leg: list("abc") for leg in LEGS}), "'a' twice"),
        (
            "joints/joints.yaml",
            yaml.dump({leg: [f"{leg}_{part}" for part in "abc"] for leg in LEGS}),
            "'left_front_a', which is no leg's",
        ),
    ],
)
def test_a_broken_champ_folder_is_status_2(check, tmp_path, file, text, cause):
    path = champ(tmp_path) / "config" / file
    path.parent.mkdir(exist_ok=True)
    path.unlink() if text is None else path.write_text(text)
    status, printed = check(GO2, "--from-champ", tmp_path)
    assert status == 2 and cause in printed


@pytest.mark.parametrize("actuation", ["velocity", "position", "effort"])
def test_the_controllers_file_agrees_with_itself_and_the_launch_file(check, tmp_path, actuation):
    own, file = tmp_path / "own.yaml", tmp_path / "controllers.yaml"
    own.write_text(f"max_tilt: 0.1\njoints: {sorted(LEG_JOINTS)}\n")
    options = ("--config", own, "--actuation", actuation, "--write-ros2-control", file)
    assert check(GO2, *options)[0] == 0
    theirs = {name: v["ros__parameters"] for name, v in yaml.safe_load(file.read_text()).items()}
    plan = make_plan(["controller"], {"params_file": str(file), "forward_controller": "legs"})
    ours, manager = plan.parameters["controller"], theirs["/**/controller_manager"]
    assert theirs["/**/legs"] == {"interface_name": actuation, "joints": sorted(LEG_JOINTS)}
    assert (list(ours["joints"]), ours["max_tilt"]) == (sorted(LEG_JOINTS), 0.1)
    assert plan.remappings == [(f"joint_{actuation}_commands", "legs/commands")]
    assert {"legs", "joint_state_broadcaster"} < manager.keys()
    assert (ours.get("rate") == manager["update_rate"]) == (actuation == "effort")

    lines = [line[1:] for line in file.read_text().splitlines() if line[1:].strip()[:1] == "<"]
    joints = ET.fromstring(f"<a>{''.join(lines)}</a>")
    assert tuple(joint.get("name") for joint in joints) == LEG_JOINTS
    starts = [float(joint.findtext("state_interface/param")) for joint in joints]
    assert starts == pytest.approx(Robot.go2().stand_angles, abs=1e-3)
    status, printed = check(GO2, *options)
    assert status == 2 and "exists already" in printed


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("actuation: impedance", "no standard controller for impedance"),
        ("actuation: effort\nrate: 50", "` can"),
        (f"joints: {[LEG_JOINTS[0]] * 12}", "'joints' lacks 'FL_thigh_joint'"),
    ],
)
def test_a_controllers_file_that_could_not_work_is_not_written(check, tmp_path, settings, cause):
    own, file = tmp_path / "own.yaml", tmp_path / "controllers.yaml"
    own.write_text(settings)
    status, printed = check(GO2, "--config", own, "--write-ros2-control", file)
    assert status == 2 and cause in printed and not file.exists()


def test_only_a_translation_can_do_without_the_urdf(check, tmp_path):
    for options in ((), ("--from-champ", champ(tmp_path), "--write-ros2-control", tmp_path / "a")):
        assert check(*options) == (2, "feelbert check: give the robot's URDF or xacro file")


def test_it_prints_the_rate_that_it_writes(check, tmp_path):
    file = tmp_path / "controllers.yaml"
    _, printed = check(GO2, "--actuation", "effort", "--write-ros2-control", file)
    assert "effort actuation, 500 Hz" in printed and parameters_in(file)["rate"] == 500.0
