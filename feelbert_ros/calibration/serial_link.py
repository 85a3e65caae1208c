"""The servos behind the export's Arduino sketch."""

from __future__ import annotations

import time

import serial

from feelbert_ros.common.arrays import Array

BAUD, BOOT, PATIENCE = 115200, 8.0, 0.5  # and seconds


class SerialServos:
    def __init__(self, port: str) -> None:
        self._name, self._port = port, serial.Serial(port, BAUD, timeout=PATIENCE, exclusive=True)
        latest = time.monotonic() + BOOT  # many boards start again when their port is opened
        while self._ask("hello") is None:
            if time.monotonic() > latest:
                raise ValueError(
                    f"nothing answers on {port}: it needs the export's `servos` sketch"
                )
        while self._port.readline() and time.monotonic() < latest:  # late answers
            pass

    def send(self, angles: Array) -> None:
        answer = self._ask("angles " + " ".join(f"{angle:.4f}" for angle in angles))
        if answer != "ok":
            raise ValueError(f"the board on {self._name} {answer or 'no longer answers'}")

    def close(self) -> None:
        self._port.close()

    def _ask(self, line: str) -> str | None:
        self._port.write(f"{line}\n".encode())
        latest = time.monotonic() + PATIENCE
        while time.monotonic() < latest:
            said: str = self._port.readline().decode(errors="replace").strip()
            if said == "ok" or said.startswith("refused"):
                return said
            if said.startswith("a servo is"):
                print(f"\n  The board says: {said}.")
        return None
