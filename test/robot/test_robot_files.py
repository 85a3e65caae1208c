"""URDF and xacro files as people save them, and the meshes that they name."""

import codecs

import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Robot
from feelbert_ros.robot.files import source
from feelbert_ros.robot.files.markup import SIZE_LIMIT
from feelbert_ros.robot.files.meshes import resolve_mesh
from feelbert_ros.robot.files.urdf import parse_urdf
from feelbert_ros.robot.robot import description_of

from support.urdf_edits import GO2

TEXT = GO2.read_text().replace("<!-- Trunk -->", "<!-- Châssis, 20 °C -->")
STANDING = Robot.go2().stand_angles
XACRO = '<robot name="dog" xmlns:xacro="http://www.ros.org/wiki/xacro">{}</robot>'
LAUGHS = "<!DOCTYPE robot [<!ENTITY a0 'ha'>{}]><robot name='&a9;'/>".format(
    "".join(f"<!ENTITY a{n + 1} '{f'&a{n};' * 10}'>" for n in range(9))
)


def declaring(encoding):
    return TEXT.replace('version="1.0"', f'version="1.0" encoding="{encoding}"')


SAVED = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "UTF-16 without a mark": TEXT.encode("utf-16-le"),
    "UTF-16 that says UTF-8": declaring("UTF-8").encode("utf-16"),
    "UTF-8 that says UTF-16": declaring("UTF-16").encode(),
    "UTF-32": TEXT.encode("utf-32"),
    "Latin-1": TEXT.encode("latin-1"),
    "Latin-1 that says so": declaring("ISO-8859-1").encode("latin-1"),
    "GBK": TEXT.replace("Châssis", "机身").encode("gbk"),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "a blank line first": f"\n  \n{TEXT}".encode(),
    "a comment first": f"<!-- mine -->\n{TEXT}".encode(),
    "dashes in a comment": TEXT.replace("Châssis", "------ trunk ------").encode(),
    "other numerals": TEXT.replace("0 0 -0.213", " +0.\t0E0\n -213e-3 ").encode(),
    "a default namespace": TEXT.replace("<robot ", '<robot xmlns="http://www.ros.org" ').encode(),
    "an undeclared prefix": TEXT.replace("</robot>", "<sensor:camera/></robot>").encode(),
}


def load(folder, content, name="robot.urdf"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Robot.from_urdf(folder / name)


@pytest.mark.parametrize("form", SAVED)
def test_any_way_of_saving_gives_the_same_robot(tmp_path, form):
    robot = load(tmp_path, SAVED[form])
    assert_allclose(robot.stand_angles, STANDING, atol=1e-12)
    assert description_of(robot).text.startswith("<robot ")


def test_a_description_may_have_a_mark_and_a_declaration():
    robot = Robot.from_description("\ufeff\n" + declaring("UTF-16"))
    assert_allclose(robot.stand_angles, STANDING, atol=1e-12)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "is empty"),
        (bytes(range(256)), "not a text file"),
        (TEXT.replace("</material>", "", 1), f"not valid XML at line {TEXT.count(chr(10))}"),
        ("<mujoco/>", "begins with <mujoco>"),
        (LAUGHS, "entities"),
        ('<!DOCTYPE robot [<!ENTITY x SYSTEM "other.txt">]><robot>&x;</robot>', "entities"),
        (TEXT + " " * SIZE_LIMIT, "limit of 4 MiB"),
        ("<robot>" + "<link/>" * 2001 + "</robot>", "limit of 2000 links"),
    ],
    ids=["empty", "binary", "unclosed", "MJCF", "entities", "external", "huge", "many links"],
)
def test_a_file_that_is_no_urdf_is_refused_by_name(tmp_path, content, expected):
    with pytest.raises(ValueError, match=rf"robot\.urdf.*{expected}"):
        load(tmp_path, content)


def test_a_wrong_path_is_told_from_a_wrong_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.urdf"):
        Robot.from_urdf(tmp_path / "absent.urdf")
    with pytest.raises(ValueError, match="is a folder"):
        Robot.from_urdf(tmp_path)
    with pytest.raises(ValueError, match="from_description"):
        Robot.from_urdf(TEXT)
    with pytest.raises(ValueError, match="from_urdf"):
        Robot.from_description(str(GO2))


def test_xacro_is_expanded_with_includes_from_its_own_package(tmp_path):
    (tmp_path / "package.xml").write_text("<package><name>dog_description</name></package>")
    (tmp_path / "urdf").mkdir()
    body = TEXT.replace("0 0 -0.213", "0 0 ${-2 * half}")
    (tmp_path / "urdf" / "body.xacro").write_bytes(f"\n{body}".encode("utf-16"))
    main = XACRO.format(
        '<xacro:arg name="half" default="0.1065"/><xacro:property name="half" value="$(arg half)"/>'
        '<xacro:include filename="$(find dog_description)/urdf/body.xacro"/>'
    )
    robot = load(tmp_path / "urdf", main, "dog.urdf.xacro")
    assert_allclose(robot.stand_angles, STANDING, atol=1e-12)
    assert "${" not in description_of(robot).text


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<link name="${length}"/>', "name 'length' is not defined"),
        ('<link name="$(arg side)"/>', "the argument 'side' has no value"),
        ('<xacro:include filename="$(find absent_pkg)/a"/>', "package 'absent_pkg' was not found"),
        ('<xacro:include filename="absent.xacro"/>', "absent.xacro: no such file"),
        ('<xacro:include filename="laughs.xacro"/>', "laughs.xacro: XML entities"),
        ('<xacro:macro name="m"><xacro:m/></xacro:macro><xacro:m/>', "calls itself"),
    ],
)
def test_a_fault_in_xacro_is_one_line(tmp_path, body, expected):
    (tmp_path / "laughs.xacro").write_text(LAUGHS)
    with pytest.raises(ValueError, match=rf"\A.*{expected}.*\Z"):
        load(tmp_path, XACRO.format(body), "dog.xacro")


def test_xacro_that_would_take_for_ever_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "XACRO_TIME_LIMIT", 0.5)
    macros = (
        f'<xacro:macro name="m{n + 1}">{f"<xacro:m{n}/>" * 10}</xacro:macro>' for n in range(12)
    )
    body = f'<xacro:macro name="m0"/>{"".join(macros)}<xacro:m12/>'
    with pytest.raises(ValueError, match="did not finish"):
        load(tmp_path, XACRO.format(body), "dog.xacro")


def test_xacro_in_a_description_is_never_run():
    with pytest.raises(ValueError, match="is xacro, not URDF"):
        Robot.from_description(XACRO.format('<xacro:property name="a" value="1"/>'))


def test_shapes_keep_their_colour_size_and_scale():
    (link,) = parse_urdf(
        '<robot><material name="red"><color rgba="1 0 0 1"/></material><link name="a">'
        '<visual><geometry><mesh filename="a.dae" scale="1 2 3"/></geometry>'
        '<material name="red"/></visual>'
        "<visual><geometry><cone/></geometry></visual>"
        '<collision><geometry><cylinder length="2" radius="1"/></geometry></collision>'
        "</link></robot>"
    ).links.values()
    (mesh,), (cylinder,) = link.visuals, link.collisions
    assert (mesh.filename, mesh.scale, mesh.colour) == ("a.dae", (1, 2, 3), (1, 0, 0, 1))
    assert (cylinder.kind, cylinder.size, cylinder.colour) == ("cylinder", (1, 2), None)


@pytest.fixture
def mesh(tmp_path, monkeypatch):
    monkeypatch.delenv("AMENT_PREFIX_PATH", raising=False)
    monkeypatch.delenv("ROS_PACKAGE_PATH", raising=False)
    path = tmp_path / "install" / "share" / "dog" / "meshes" / "a leg.stl"
    path.parent.mkdir(parents=True)
    path.touch()
    (path.parents[1] / "urdf").mkdir()
    return path


@pytest.mark.parametrize(
    "filename",
    [
        "package://dog/meshes/a leg.stl",
        "package://dog/meshes/a%20leg.stl",
        "package://renamed/meshes/a leg.stl",
        "file://$(find dog)/meshes/a leg.stl",
        "file://{}",
        "{}",
        "../meshes/a leg.stl",
        "meshes\\a leg.stl",
    ],
)
def test_a_mesh_is_found_from_the_urdfs_folder(mesh, filename):
    assert resolve_mesh(filename.format(mesh), mesh.parents[1] / "urdf").samefile(mesh)


@pytest.mark.parametrize(("variable", "up"), [("AMENT_PREFIX_PATH", 3), ("ROS_PACKAGE_PATH", 2)])
def test_a_mesh_is_found_in_an_installed_package(mesh, monkeypatch, variable, up):
    index = mesh.parents[2] / "ament_index" / "resource_index" / "packages"
    index.mkdir(parents=True)
    (index / "dog").touch()
    assert resolve_mesh("package://dog/meshes/a leg.stl", None) is None
    monkeypatch.setenv(variable, str(mesh.parents[up]))
    assert resolve_mesh("package://dog/meshes/a leg.stl", None) == mesh


@pytest.mark.parametrize("filename", ["", "package://dog/b.stl", "package://", "a" * 5000, "a%00"])
def test_a_mesh_that_is_not_there_is_none(mesh, filename):
    assert resolve_mesh(filename, mesh.parent) is None
