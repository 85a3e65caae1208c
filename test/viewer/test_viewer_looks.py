"""What the viewer draws of a URDF."""

import re

import numpy as np
import pytest

from feelbert_ros import Robot
from feelbert_ros.robot.robot import anatomy_of, description_of

from support.robots import example_urdf

trimesh = pytest.importorskip("trimesh", reason="needs the extra `tools`")

from feelbert_ros.viewer.scene.looks import looks_of  # noqa: E402

GO2 = description_of(Robot.go2()).text


def looks(robot):
    return looks_of(description_of(robot), anatomy_of(robot))


def without(tag, text):
    return re.sub(rf"<{tag}\b.*?</{tag}>", "", text, flags=re.DOTALL)


def with_trunk_mesh(folder, name):
    """A package whose Go2 has one visual: the mesh `name`."""
    visual = f'<visual><geometry><mesh filename="package://dog/{name}"/></geometry></visual>'
    text = without("visual", GO2).replace('<link name="base">', f'<link name="base">{visual}')
    (folder / "dog" / "urdf").mkdir(parents=True)
    (folder / "dog" / "urdf" / "dog.urdf").write_text(text)
    return folder / "dog" / "urdf" / "dog.urdf", folder / "dog" / name


def test_every_visual_rides_on_one_of_the_thirteen_moving_bodies():
    drawn = looks(Robot.go2())
    assert len(drawn.bodies) == 13
    assert sum(map(len, drawn.bodies.values())) == GO2.count("<visual")
    feet = [shape for shape in drawn.bodies["FL_calf"] if shape.kind == "sphere"]
    assert feet[-1].origin[:3, 3] == pytest.approx([0.0, 0.0, -0.213], abs=0.005)


def test_a_package_mesh_is_drawn(tmp_path):
    urdf, mesh = with_trunk_mesh(tmp_path, "trunk.stl")
    trimesh.creation.box((0.4, 0.2, 0.1)).export(mesh)
    drawn = looks(Robot.from_urdf(urdf))
    assert [shape.kind for shape in drawn.bodies["base"]] == ["mesh"]
    vertices = drawn.meshes["package://dog/trunk.stl"].vertices
    assert np.ptp(vertices, axis=0) == pytest.approx([0.4, 0.2, 0.1])
    assert not drawn.problems


def test_a_collada_file_in_millimetres_is_drawn_in_metres(tmp_path):
    urdf, mesh = with_trunk_mesh(tmp_path, "trunk.dae")
    text = trimesh.creation.box((400, 200, 100)).export(file_type="dae").decode()
    mesh.write_text(text.replace("<up_axis>", '<unit name="mm" meter="0.001"/><up_axis>'))
    vertices = looks(Robot.from_urdf(urdf)).meshes["package://dog/trunk.dae"].vertices
    assert np.ptp(vertices, axis=0) == pytest.approx([0.4, 0.2, 0.1])


@pytest.mark.parametrize(("content", "problem"), [(None, "not found"), ("junk", "cannot be read")])
def test_collision_shapes_stand_in_for_a_lost_mesh(tmp_path, content, problem):
    urdf, mesh = with_trunk_mesh(tmp_path, "trunk.stl")
    if content is not None:
        mesh.write_text(content)
    drawn = looks(Robot.from_urdf(urdf))
    assert [shape.size for shape in drawn.bodies["base"]] == [(0.3762, 0.0935, 0.114)]
    assert problem in drawn.problems["package://dog/trunk.stl"]


def test_a_urdf_without_visuals_shows_its_collision_shapes():
    drawn = looks(Robot.from_description(without("visual", GO2)))
    assert sum(map(len, drawn.bodies.values())) == GO2.count("<collision")


def test_a_urdf_without_shapes_is_a_stick_figure():
    drawn = looks(Robot.from_description(without("collision", without("visual", GO2))))
    assert all(drawn.bodies.values())
    (shank,) = drawn.bodies["FL_calf"]
    assert shank.size[1] == pytest.approx(0.213)
    assert shank.origin[:3, 3] == pytest.approx([0.0, 0.0, -0.1065])
    assert abs(shank.origin[2, 2]) == pytest.approx(1.0)
    assert np.linalg.det(shank.origin) == pytest.approx(1.0)


def test_a_makers_collada_meshes_keep_their_colours():
    drawn = looks(Robot.from_urdf(example_urdf("go2")))
    assert not drawn.problems
    assert drawn.meshes
    assert all(mesh.glb.startswith(b"glTF") for mesh in drawn.meshes.values())
