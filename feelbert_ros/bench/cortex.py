"""Builds an export for a Cortex-M, measures it, and runs its self-test under qemu."""

from __future__ import annotations

import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
STRICT = ("-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror")
TOOLS = ("arm-none-eabi-gcc", "qemu-system-arm")
GET_TOOLS = "apt install gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm"


class Board(NamedTuple):
    machine: str
    cpu: str
    fpu: str


M4F = Board("mps2-an386", "cortex-m4", "fpv4-sp-d16")
M7 = Board("mps2-an500", "cortex-m7", "fpv5-d16")


def has_tools() -> bool:
    return all(map(shutil.which, TOOLS))


class Firmware:
    """The library of the export in `folder`, built there, and linked with libm on its own."""

    def __init__(self, folder: Path, board: Board, level: str = "-O2") -> None:
        self._folder, self._board = folder, board
        self._gcc = [TOOLS[0], f"-mcpu={board.cpu}", f"-mfpu={board.fpu}", "-mfloat-abi=hard"]
        self._gcc += [level, "-Isrc", "-nostartfiles", "--specs=nano.specs"]
        sources = ("src/feelbert.c", "src/feelbert_words.c")
        self._run(*self._gcc, *STRICT, "-Wdouble-promotion", "-fcallgraph-info=su", "-c", *sources)
        self._objects = ("feelbert.o", "feelbert_words.o", "-lm")
        self._run(*self._gcc, "-Wl,-e,feelbert_step", *self._objects, "-o", "library.elf")

    def sizes(self) -> tuple[int, int]:
        """Bytes of flash, and of static memory, which is libm's."""
        text, data, zeros = map(int, self._run("arm-none-eabi-size", "library.elf").split()[6:9])
        return text + data, data + zeros

    def symbols(self, file: str = "library.elf") -> dict[str, str]:
        """The kind of each, as `nm` gives it."""
        lines = map(str.split, self._run("arm-none-eabi-nm", file).splitlines())
        return {words[-1]: words[-2] for words in lines}

    def stack_bound(self) -> int:
        """Of `feelbert_step`. Frames are as the compiler states them, and libm's as built."""
        frames, calls = self._frames_in_code()
        graph = (self._folder / "feelbert.ci").read_text()
        stated = re.findall(
            r'title: "(?:[^"]*:)?([^"]+)" label: "[^"]*?(\d+) bytes \((.+?)\)', graph
        )
        if any(kind != "static" for _, _, kind in stated) or "__indirect_call" in graph:
            raise ValueError("the stack has no bound")
        frames |= {name: int(size) for name, size, _ in stated}

        @cache
        def depth(name: str) -> int:  # recursion would raise a `RecursionError`
            return frames[name] + max(map(depth, calls[name]), default=0)

        return depth("feelbert_step")

    def self_test(self) -> dict[str, int]:
        """What `cortex.c` prints. Its times are in instructions."""
        test = Path("examples", "self_test")
        self._run(*self._gcc, *STRICT, "-c", str(test / "replay.c"))
        start = (f"-I{test}", f"-T{HERE / 'cortex.ld'}", str(HERE / "cortex.c"), "replay.o")
        self._run(*self._gcc, *start, *self._objects, "-o", "self_test.elf")
        qemu = [TOOLS[1], "-M", self._board.machine, "-icount", "shift=6", "-semihosting"]
        qemu += ["-display", "none", "-serial", "none", "-monitor", "none", "-nic", "none"]
        said = self._run(*qemu, "-kernel", "self_test.elf")
        return {name: int(number) for name, number in re.findall(r"^(\w+) (\d+)$", said, re.M)}

    def _frames_in_code(self) -> tuple[dict[str, int], dict[str, set[str]]]:
        code = self._run("arm-none-eabi-objdump", "-d", "--no-show-raw-insn", "library.elf")
        frames, calls = {}, {}
        for name, body in re.findall(r"^\w+ <(.+)>:\n((?:.+\n)*)", code, re.M):
            pushes = re.findall(r"\t(?:v?push(?:\.w)?\t|stmdb\tsp!, )\{(.+)\}", body)
            room = re.findall(r"\tsubw?(?:\.w)?\tsp, (?:sp, )?#(\d+)", body)
            frames[name] = sum(map(_bytes_of, pushes)) + sum(map(int, room))
            calls[name] = set(re.findall(r"\tb[.\w]*\t\w+ <([^+>]+)>", body)) - {name}
        return frames, calls

    def _run(self, *command: str) -> str:
        done = subprocess.run(
            command,
            cwd=self._folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=600,
        )
        if done.returncode != 0:
            raise ValueError(f"{command[0]} failed: {done.stdout}")
        return done.stdout


def _bytes_of(registers: str) -> int:
    """Of a list such as `r4, lr` or `d8-d11`."""
    if span := re.fullmatch(r"d(\d+)(?:-d(\d+))?", registers):
        return 8 * (int(span[2] or span[1]) - int(span[1]) + 1)
    return 4 * len(registers.split(","))
