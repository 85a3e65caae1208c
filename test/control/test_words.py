"""Every code has a sentence for people. Other tests read the codes."""

import numpy as np
import pytest

from feelbert_ros import Result
from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.control.result import WARNINGS
from feelbert_ros.control.words import CAUSES, MISTAKES, STATES
from feelbert_ros.core.model import ports

NAMES = [f"joint{index}" for index in range(12)]


def result_with(**codes):
    outputs = np.zeros(1, layout_of(ports.Outputs))
    for name, code in ({"bad_joint": 4, "failed_joint": 7, "reading_rate": 20.2} | codes).items():
        outputs[name] = code
    return Result(outputs.tobytes(), NAMES)


def test_each_code_has_a_sentence_of_its_own_with_nothing_left_to_fill_in():
    said = [result_with(mode=ports.HALTED, cause=cause).reason for cause in CAUSES]
    said += [result_with(mode=mode).reason for mode in STATES if mode != ports.HALTED]
    said += [
        text for flag in WARNINGS for text in result_with(warnings=flag, imu_mistake=1).warnings
    ]
    said += [
        result_with(warnings=ports.IMU_DOUBTED, imu_mistake=m).warnings[0]
        for m in list(MISTAKES)[1:]
    ]
    assert len(set(said)) == len(said) == sum(map(len, (CAUSES, STATES, WARNINGS, MISTAKES))) - 2
    assert all(len(text) > 15 and "{" not in text and "None" not in text for text in said)


@pytest.mark.parametrize(
    ("codes", "part"),
    [
        ({"cause": ports.BAD_JOINT}, "joint4"),
        ({"cause": ports.JOINT_FAILED}, "joint7"),
        ({"cause": ports.TOO_SLOW}, "20 Hz"),
        ({"cause": ports.FALLEN}, "`recover`"),
        ({"cause": ports.UNASKED}, "`stand`"),
        ({"warnings": ports.FAILED}, "joint7"),
        ({"warnings": ports.SLOW_READINGS}, "20 Hz"),
        ({"warnings": ports.CONTACT_IGNORED << 2}, "RL"),
    ],
)
def test_a_sentence_names_the_joint_the_rate_or_the_remedy(codes, part):
    result = result_with(**codes)
    assert part in " ".join((result.reason, *result.warnings))
