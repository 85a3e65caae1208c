"""Unitree's checksum: CRC-32/MPEG-2 over the 32-bit words of the message as C lays it out."""

from __future__ import annotations

import zlib
from array import array

from feelbert_ros.go2.wire.layout import PLAIN, places_of, size_of

_MIRROR = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))

# By a sample's size, where the motors begin. C starts them on a whole word, and CDR does not.
_MOTORS = {
    size_of(message): places_of(message)[f"{motors}.0.mode"].offset
    for message, motors in (("LowCmd", "motor_cmd"), ("LowState", "motor_state"))
}


def checksum(sample: bytes | bytearray) -> bytes:
    """What the last four bytes of a LowCmd or a LowState should be."""
    at = _MOTORS[len(sample)]
    gap = -at % 4
    image = (
        sample[len(PLAIN) : at] + bytes(gap) + bytes((sample[at], 0, 0, 0)) + sample[at + gap : -4]
    )
    # zlib's CRC is the same but for the order of the bits, and a last inversion.
    words = array("I", image.translate(_MIRROR))
    words.byteswap()
    return (zlib.crc32(words) ^ 0xFFFFFFFF).to_bytes(4, "big").translate(_MIRROR)


def sealed(sample: bytearray) -> bytes:
    sample[-4:] = checksum(sample)
    return bytes(sample)


def is_intact(sample: bytes) -> bool:
    return sample[-4:] == checksum(sample)
