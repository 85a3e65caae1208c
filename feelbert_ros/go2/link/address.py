"""Where the robot is looked for."""

from __future__ import annotations

import socket
from typing import NamedTuple

from feelbert_ros.common.text import listed

LOOPBACK = "lo"
ROBOTS_DOMAIN, SIMULATORS_DOMAIN = 0, 1


class Address(NamedTuple):
    interface: str
    domain: int

    @classmethod
    def of(cls, interface: str, domain: int | None) -> Address:
        names = [name for _, name in socket.if_nameindex()]
        if interface not in names:
            raise ValueError(f"there is no network interface '{interface}', only {listed(names)}")
        usual = SIMULATORS_DOMAIN if interface == LOOPBACK else ROBOTS_DOMAIN
        return cls(interface, usual if domain is None else domain)

    @property
    def real(self) -> bool:
        """Whether a robot can be reached."""
        return self.interface != LOOPBACK

    def cyclone_config(self) -> str:
        """All of it: `CYCLONEDDS_URI` is not read, as it could name another interface."""
        general = f'<Interfaces><NetworkInterface name="{self.interface}"/></Interfaces>'
        discovery = ""
        if not self.real:
            general += "<AllowMulticast>false</AllowMulticast>"
            discovery = (
                "<Discovery><ParticipantIndex>auto</ParticipantIndex>"
                "<MaxAutoParticipantIndex>30</MaxAutoParticipantIndex>"
                '<Peers><Peer address="127.0.0.1"/></Peers></Discovery>'
            )
        domain = f'<Domain id="any"><General>{general}</General>{discovery}</Domain>'
        return f"<CycloneDDS>{domain}</CycloneDDS>"

    def __str__(self) -> str:
        return f"{self.interface if self.real else 'loopback'}, domain {self.domain}"
