"""The tick's codes in C: their public names, and the sentences of `control/words.py`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from feelbert_ros.control.words import CAUSES, HOLDS_IT, MISTAKES, REFUSALS, STATES, WARNINGS
from feelbert_ros.core.model import ports
from feelbert_ros.export.literals import quoted
from feelbert_ros.robot.anatomy import LEG_NAMES

_BLANKS = {"{joint}": "\1", "{failed}": "\2", "{mistake}": "\3", "{rate:.0f}": "\4"}
_PUBLIC_MODES = {mode: name for mode, (name, _) in STATES.items() if mode != ports.RIGHTING}
_BITS = {
    "SPEED_LIMITED": ports.SPEED_LIMITED,
    "POSTURE_LIMITED": ports.POSTURE_LIMITED,
    "COMMAND_IGNORED": ports.COMMAND_IGNORED,
    "IMU_IGNORED": ports.IMU_IGNORED,
    "IMU_WANTED": ports.IMU_WANTED,
    "NOT_FOLLOWING": ports.NOT_FOLLOWING,
    **{f"{leg}_CONTACT_IGNORED": ports.CONTACT_IGNORED << i for i, leg in enumerate(LEG_NAMES)},
    "IMU_DOUBTED": ports.IMU_DOUBTED,
    "VELOCITIES_IGNORED": ports.RATES_IGNORED,
    "SLOW_READINGS": ports.SLOW_READINGS,
    "JOINT_FAILED": ports.FAILED,
    "TOO_WEAK": ports.WEAK,
    "LIFTED": ports.ALOFT,
    "BLOCKED": ports.BLOCKED,
    "SEEMS_LIFTED": ports.UNTOUCHED,
    "IMU_NEEDED": ports.IMU_NEEDED,
    "ELAPSED_IGNORED": ports.ELAPSED_IGNORED,
    "CAREFUL": ports.SLOWED,
    "JOINT_DOUBTED": ports.DOUBTED,
    "MOTORS_LATE": ports.LATE,
}


def state_names() -> str:
    return ",\n".join(f"    FEELBERT_{name.upper()} = {n}" for n, name in _PUBLIC_MODES.items())


def warning_names() -> str:
    lines = (f"#define FEELBERT_{n} (1ul << {bit.bit_length() - 1})" for n, bit in _BITS.items())
    return "\n".join(lines)


def text_size(joints: Sequence[str]) -> int:
    """Each sentence has at most one blank."""
    fillings = [*joints, *MISTAKES.values()]
    sentences = [*CAUSES.values(), *WARNINGS.values(), *HOLDS_IT.values()]
    return 1 + max(len(s) + ("{" in s) * max(len(f.encode()) for f in fillings) for s in sentences)


def refusals() -> str:
    return _switch("static const char *refusal(int code)", REFUSALS, "NULL")


def sentences(joints: Sequence[str]) -> str:
    """As switches, since a table of pointers would be data that a loader has to write."""
    held = [f"    if (warnings & {bit}ul) return {quoted(text)};" for bit, text in HOLDS_IT.items()]
    reasons = {mode: reason for mode, (_, reason) in STATES.items()}
    return "\n\n".join(
        [
            _switch("const char *feelbert_joint_name(int code)", dict(enumerate(joints))),
            _switch("const char *feelbert_state_name(feelbert_state code)", _PUBLIC_MODES),
            _switch("static const char *usual_reason(int code)", reasons),
            _switch("static const char *cause(int code)", _marked(CAUSES)),
            _switch("static const char *warning(unsigned long code)", _marked(WARNINGS)),
            _switch("static const char *mistake(int code)", MISTAKES),
            "\n".join(["static const char *held_by(unsigned long warnings) {", *held])
            + '\n    return "";\n}',
        ]
    )


def _marked(texts: Mapping[int, str]) -> dict[int, str]:
    marked = dict(texts)
    for blank, mark in _BLANKS.items():
        marked = {code: text.replace(blank, mark) for code, text in marked.items()}
    return marked


def _switch(heading: str, texts: Mapping[int, str], otherwise: str = '""') -> str:
    cases = "".join(f"    case {code}: return {quoted(text)};\n" for code, text in texts.items())
    return (
        f"{heading} {{\n    switch (code) {{\n{cases}    default: return {otherwise};\n    }}\n}}"
    )
