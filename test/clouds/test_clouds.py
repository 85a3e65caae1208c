"""From the bytes that ROS makes of each driver's layout, to what `Controller.see` is given."""

from array import array

import numpy as np
import pytest

from feelbert_ros.clouds.clock import LEAST_DELAY
from feelbert_ros.clouds.intake import MOST_POINTS, Intake
from feelbert_ros.clouds.message import SECOND, Cloud, packed
from feelbert_ros.clouds.mounts import Mounts
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.nodes.shared.wire import stamp_of, stamped
from feelbert_ros.plants.gazebo.eyes import OPTICAL
from feelbert_ros.robot.robot import description_of

serialization = pytest.importorskip("rclpy.serialization", reason="needs ROS 2, or the extra `ros`")
from sensor_msgs.msg import PointCloud2, PointField  # noqa: E402

NOW = 1000 * SECOND
POINTS = np.random.default_rng(0).uniform((0.3, -1, -1), (2, 1, 1), (60, 3)).astype("f4")


def message_of(points=POINTS, step=16, rows=1, padding=0, kind="<f4", names="xyz", first=0):
    size, width = np.dtype(kind).itemsize, len(points) // rows
    data = np.full((rows, width, step), 0xAB, "u1")
    data[..., first : first + 3 * size] = points.astype(kind).view("u1").reshape(rows, width, -1)
    data = np.pad(data.reshape(rows, -1), ((0, 0), (0, padding)), constant_values=0xCD)
    fields = [
        PointField(name=name, offset=first + size * index, datatype=6 + size // 4, count=1)
        for index, name in enumerate(names)
    ]
    message = PointCloud2(height=rows, width=width, point_step=step, row_step=data.shape[1])
    message.fields = [PointField(name="intensity", offset=step - 1, datatype=2, count=1), *fields]
    message.data, message.is_bigendian = array("B", data.tobytes()), kind[0] == ">"
    return stamped(message, NOW, "camera")


def cloud_of(message):
    return Cloud(serialization.serialize_message(message))


class Spy:
    """In a controller's place, at 100 Hz."""

    def __init__(self):
        self.intake, self.calls, self.ticks = Intake(), [], 0

    def see(self, points, *, origin, age):
        self.calls.append((points, origin, age))

    def put(self, late=0.0, points=POINTS, frame="camera", mount=None, ours=True):
        stamp = NOW + self.ticks * SECOND // 100
        cloud = Cloud(packed(0 if late is None else stamp - round(late * SECOND), frame, points))
        mount = np.eye(4) if mount is None else mount
        return self.intake.put(cloud, mount, 0.01 * self.ticks, stamp if ours else None)

    def tick(self, count=1):
        for _ in range(count):
            self.intake.feed(self, 0.01 * self.ticks, 0.01)
            self.ticks += 1


@pytest.mark.parametrize("invalid", [0.0, np.nan, np.inf, -np.inf])
@pytest.mark.parametrize(
    "layout",
    [
        *({"step": step} for step in (16, 20, 24, 26, 32)),
        *({"step": step, "rows": 6, "padding": pad} for step in (20, 26) for pad in (0, 7)),
        {"step": 32, "kind": "<f8"},
        {"kind": ">f4", "first": 3},
    ],
    ids=str,
)
def test_each_layout_gives_its_valid_points(layout, invalid):
    points = POINTS.copy()
    points[::7] = invalid
    cloud = cloud_of(message_of(points, **layout))
    assert (cloud.stamp, cloud.frame, cloud.size) == (NOW, "camera", 60)
    assert np.array_equal(cloud.points(np.arange(60)), np.delete(POINTS, np.s_[::7], axis=0))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"fields": message_of(names="xyw").fields}, "no field 'z'"),
        ({"fields": [PointField(name=name, datatype=3) for name in "xyz"]}, "neither FLOAT32"),
        ({"point_step": 8}, "beyond its point_step"),
        ({"row_step": 100}, "row_step"),
        ({"height": 7}, "cut short"),
        ({"data": array("B")}, "cut short"),
        ({"height": 2**32 - 1, "width": 2**32 - 1, "row_step": 0}, "cut short"),
    ],
)
def test_a_cloud_that_cannot_be_read_says_why(change, cause):
    message = message_of(rows=6)
    for name, value in change.items():
        setattr(message, name, value)
    with pytest.raises(ValueError, match=cause):
        cloud_of(message)


def test_bytes_that_end_anywhere_are_refused_and_an_empty_cloud_is_no_fault():
    sample = packed(NOW, "camera", POINTS[:2])
    for end in range(len(sample) - 1):
        with pytest.raises(ValueError):
            Cloud(sample[:end])
    assert cloud_of(PointCloud2()).size == 0


@pytest.mark.parametrize("frame", ["a", "ab", "abc", "abcd"])
def test_ros_reads_what_is_packed_and_relabelled(frame):
    sample = Cloud(packed(5, "other", POINTS)).relabelled(NOW + 7, frame)
    message = serialization.deserialize_message(sample, PointCloud2)
    assert (stamp_of(message), message.header.frame_id) == (NOW + 7, frame)
    assert (message.width, message.point_step, message.data.tobytes()) == (60, 12, POINTS.tobytes())
    assert [field.name for field in message.fields] == list("xyz")


def test_frames_are_found_through_the_urdf_and_fixed_transforms(go2):
    mounts, ahead = Mounts(description_of(go2), "dog/"), matrix_of(np.array([0.1, 0, 0, 0, 0, 0]))
    nose = description_of(go2).link_poses()["front_camera"]
    for frame in ("dog/front_camera", "/dog/front_camera", "front_camera"):
        assert np.allclose(mounts.pose_of(frame), nose)
    mounts.fix("depth", "depth_optical", OPTICAL)
    with pytest.raises(ValueError, match="joins it to none"):
        mounts.pose_of("depth_optical")
    mounts.fix("depth", "dog/front_camera", ahead)
    mounts.fix("dog/FL_calf", "knee_camera", ahead)
    mounts.fix("cat/base", "cat/radar", ahead)
    assert np.allclose(mounts.pose_of("depth_optical"), nose @ np.linalg.inv(ahead) @ OPTICAL)
    for frame in ("FL_calf", "knee_camera", "base_footprint", "odom"):
        with pytest.raises(ValueError, match="not rigid with the trunk"):
            mounts.pose_of(frame)
    for frame, cause in (("cat/radar", "joins it to none"), ("", "no frame_id")):
        with pytest.raises(ValueError, match=cause):
            mounts.pose_of(frame)


@pytest.mark.parametrize("x_forward", [False, True])
def test_an_optical_frame_is_read_rightly_also_as_gazebo_labels_it(x_forward):
    spy, mount = Spy(), matrix_of(np.array([0.3, 0.0, 0.1, 0.0, 0.5, 0.0]))
    given = POINTS if x_forward else (POINTS @ OPTICAL[:3, :3]).astype("f4")
    spy.put(0.03, given, "depth_optical_frame", mount @ OPTICAL)
    spy.tick()
    ((points, origin, age),) = spy.calls
    expected = POINTS @ mount[:3, :3].T + mount[:3, 3]
    assert np.allclose(np.sort(points, axis=0), np.sort(expected, axis=0))
    assert (*origin, age) == pytest.approx((0.3, 0.0, 0.1, 0.03))
    assert len(spy.intake.notes) == x_forward


def test_large_clouds_are_thinned_evenly_and_anew_and_sensors_take_turns():
    spy, grid = Spy(), np.mgrid[1:151, 1:201, 1:2].reshape(3, -1).T.astype("f4")
    spy.put(0.05, grid)
    spy.put(0.0, frame="lidar")
    spy.tick(3)
    spy.put(0.05, grid)
    spy.tick(3)
    clouds, _, ages = zip(*spy.calls, strict=True)
    assert [len(each) for each in clouds] == [MOST_POINTS, len(POINTS), MOST_POINTS]
    assert ages == pytest.approx((0.05, 0.01, 0.05))
    assert len(np.unique(np.concatenate(clouds[::2]), axis=0)) == 2 * MOST_POINTS
    patches = np.histogram2d(*clouds[0][:, :2].T, bins=(15, 20))[0]
    assert patches.min() > 0.7 * patches.mean()


@pytest.mark.parametrize("offset", [-3600.0, -0.3, 5.0, 900.0])
def test_stamps_on_another_clock_still_tell_which_cloud_is_late(offset):
    spy, ages = Spy(), []
    for late in (0.02, 0.0, 0.1, 0.03):
        ages.append(spy.put(offset + late) - LEAST_DELAY)
        spy.tick(7)
    assert ages == pytest.approx([0.0, 0.0, 0.1, 0.03]) and len(spy.intake.notes) == 1


def test_old_and_stuck_stamps_are_refused_and_a_clock_may_jump():
    spy = Spy()
    assert spy.put(None) == LEAST_DELAY and spy.put(-0.01) == 0.0
    for seconds in range(1, 9):
        spy.tick(100)
        with pytest.raises(ValueError, match="old"):
            spy.put(seconds)
    spy.tick(400)
    assert spy.put(500.0) == pytest.approx(LEAST_DELAY)
    assert Spy().put(1.0, ours=False) == pytest.approx(LEAST_DELAY)
