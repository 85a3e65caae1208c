"""Launch arguments in a launch file that includes others too. No ROS here.

All the files of one launch share their arguments, and Nav2's have some of the same names.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Mapping

from feelbert_ros.common.text import read_text
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.files import SIZE_LIMIT
from feelbert_ros.settings.nodes import NODE_SETTINGS
from feelbert_ros.settings.sections import read_sections

OURS_ALONE = "feelbert_"  # before an argument's name


def own_arguments(
    names: Iterable[str], everyones: Mapping[str, str], *, included: bool
) -> tuple[dict[str, str], list[str]]:
    """The value of each of `names`, and notes on what was passed over."""
    arguments = {name: everyones.get(OURS_ALONE + name, everyones[name]) for name in names}
    file = arguments["params_file"]
    if included and file and OURS_ALONE + "params_file" not in everyones and _is_anothers(file):
        note = f"{file} has nothing for Feelbert, whose own file can be {OURS_ALONE}params_file"
        return arguments | {"params_file": ""}, [note]
    return arguments, []


def _is_anothers(path: str) -> bool:
    """A file that cannot be read is left for its reader to explain."""
    keys = {each.name for kind in NODE_SETTINGS.values() for each in declarations(kind)}
    keys |= {each.name for each in declarations(Config)}
    keys.discard("enable_stamped_cmd_vel")  # Nav2 has it too
    with contextlib.suppress(ValueError, OSError):
        return not any(
            section.path[-1].lower().startswith("feelbert")
            or (section.path[-1] in ("*", "**") and keys & {each.key for each in section.entries})
            for section in read_sections(read_text(path, SIZE_LIMIT))
        )
    return False
