"""Our script and styles in each open page, and the status that the script shows."""

from __future__ import annotations

import json
from pathlib import Path

import viser
from viser._messages import RunJavascriptMessage  # viser has no public way to run a script

_HERE = Path(__file__).parent


class Pages:
    def __init__(self, server: viser.ViserServer) -> None:
        self._server = server
        styles, script = ((_HERE / name).read_text("utf-8") for name in ("page.css", "page.js"))
        self._script = f"const STYLES = {json.dumps(styles)};\n{script}"
        self._said: dict[int, str] = {}
        self._status = ""
        server.on_client_connect(self._greet)

    def say(self, status: str) -> None:
        """`status` is HTML."""
        self._status = status
        for client in self._server.get_clients().values():
            if self._said.get(client.client_id, status) != status:
                self._send(client)

    async def _greet(self, client: viser.ClientHandle) -> None:
        self._send(client, self._script)

    def _send(self, client: viser.ClientHandle, before: str = "") -> None:
        status = self._status
        source = f"{before}\nfeelbertSay({json.dumps(status)});"
        client._websock_connection.queue_message(RunJavascriptMessage(source))
        self._said[client.client_id] = status
