"""Each message's fields, declared once, and where CDR puts them."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import itemgetter
from typing import Any, NamedTuple

PLAIN = b"\0\1\0\0"  # a sample's header: XCDR1, little-endian

STATE_TOPIC, COMMAND_TOPIC = "rt/lowstate", "rt/lowcmd"
CLOUD_TOPIC, LIDAR_FRAME = "rt/utlidar/cloud", "utlidar_lidar"

# The twelve motors that a Go2 has, in the order of their slots.
MOTORS = tuple(
    f"{leg}_{joint}_joint" for leg in ("FR", "FL", "RR", "RL") for joint in ("hip", "thigh", "calf")
)
SLOTS = 20

_START = "head:byte*2 level_flag:byte frame_reserve:byte sn:u32*2 version:u32*2 bandwidth:u16"

# An octet must be a `byte`. As `uint8` it changes the type's hash, and crashes Cyclone 0.10.2.
PACKAGES = {
    "unitree_go": {
        "MotorCmd": "mode:byte q:f32 dq:f32 tau:f32 kp:f32 kd:f32 reserve:u32*3",
        "BmsCmd": "off:byte reserve:byte*3",
        "LowCmd": f"{_START} motor_cmd:MotorCmd*{SLOTS} bms_cmd:BmsCmd wireless_remote:byte*40"
        " led:byte*12 fan:byte*2 gpio:byte reserve:u32 crc:u32",
        "IMUState": "quaternion:f32*4 gyroscope:f32*3 accelerometer:f32*3 rpy:f32*3"
        " temperature:byte",
        "MotorState": "mode:byte q:f32 dq:f32 ddq:f32 tau_est:f32 q_raw:f32 dq_raw:f32 ddq_raw:f32"
        " temperature:byte lost:u32 reserve:u32*2",
        "BmsState": "version_high:byte version_low:byte status:byte soc:byte current:i32 cycle:u16"
        " bq_ntc:byte*2 mcu_ntc:byte*2 cell_vol:u16*15",
        "LowState": f"{_START} imu_state:IMUState motor_state:MotorState*{SLOTS} bms_state:BmsState"
        " foot_force:i16*4 foot_force_est:i16*4 tick:u32 wireless_remote:byte*40 bit_flag:byte"
        " adc_reel:f32 temperature_ntc1:byte temperature_ntc2:byte power_v:f32 power_a:f32"
        " fan_frequency:u16*4 reserve:u32 crc:u32",
    },
    "unitree_api": {
        "RequestIdentity": "id:i64 api_id:i64",
        "RequestLease": "id:i64",
        "RequestPolicy": "priority:i32 noreply:bool",
        "RequestHeader": "identity:RequestIdentity lease:RequestLease policy:RequestPolicy",
        "Request": "header:RequestHeader parameter:string binary:bytes",
        "ResponseStatus": "code:i32",
        "ResponseHeader": "identity:RequestIdentity status:ResponseStatus",
        "Response": "header:ResponseHeader data:string binary:bytes",
    },
    "builtin_interfaces": {"Time": "sec:i32 nanosec:u32"},
    "std_msgs": {"Header": "stamp:Time frame_id:string"},
    "sensor_msgs": {
        "PointField": "name:string offset:u32 datatype:byte count:u32",
        "PointCloud2": "header:Header height:u32 width:u32 fields:PointField*0 is_bigendian:bool"
        " point_step:u32 row_step:u32 data:bytes is_dense:bool",
    },
}
PACKAGE_OF = {name: package for package, structs in PACKAGES.items() for name in structs}

_CODES = {"byte": "B", "u16": "H", "i16": "h", "u32": "I", "i32": "i", "f32": "f"}


class Field(NamedTuple):
    name: str
    kind: str
    length: int | None  # of an array; 0 for a sequence


class Place(NamedTuple):
    offset: int  # in a sample, with its header
    code: str  # as `struct` has it


def fields_of(kind: str) -> Iterator[Field]:
    for word in PACKAGES[PACKAGE_OF[kind]][kind].split():
        name, _, rest = word.partition(":")
        inner, _, length = rest.partition("*")
        yield Field(name, inner, int(length) if length else None)


@cache
def places_of(message: str) -> dict[str, Place]:
    """Of every number in a message of fixed size, by a path such as `motor_cmd.3.kp`."""
    places, offset = {}, len(PLAIN)
    for path, code in _numbers(message, ""):
        size = struct.calcsize(code)
        offset += -offset % size
        places[path] = Place(offset, code)
        offset += size
    return places


def size_of(message: str) -> int:
    return places_of(message)["crc"].offset + 4


def blank(message: str) -> bytearray:
    """Zeros, but for the marks of a low-level message."""
    sample = bytearray(PLAIN).ljust(size_of(message), b"\0")
    put(message, sample, {"head.0": 0xFE, "head.1": 0xEF, "level_flag": 0xFF})
    return sample


def put(message: str, sample: bytearray, values: dict[str, float]) -> None:
    places = places_of(message)
    for path, value in values.items():
        struct.pack_into("<" + places[path].code, sample, places[path].offset, value)


def picker(message: str, paths: Sequence[str]) -> Callable[[bytes], tuple[Any, ...]]:
    """What reads two or more numbers from a sample, in the order of `paths`."""
    wanted = [places_of(message)[path] for path in paths]
    form, end, ordered = "<", 0, sorted(wanted)
    for offset, code in ordered:
        form += f"{offset - end}x{code}"
        end = offset + struct.calcsize(code)
    unpack, reorder = struct.Struct(form).unpack_from, itemgetter(*map(ordered.index, wanted))
    return lambda sample: reorder(unpack(sample))


def _numbers(kind: str, prefix: str) -> Iterator[tuple[str, str]]:
    for name, inner, length in fields_of(kind):
        for path in [name] if length is None else [f"{name}.{i}" for i in range(length)]:
            if inner in _CODES:
                yield prefix + path, _CODES[inner]
            else:
                yield from _numbers(inner, f"{prefix}{path}.")
