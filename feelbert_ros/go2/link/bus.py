"""Cyclone DDS, carrying bytes."""

from __future__ import annotations

from typing import Any

from feelbert_ros.go2.link.address import Address

try:
    from cyclonedds import core, domain, pub, qos, sub, topic
except Exception as error:  # also its own, where it finds no libddsc
    raise ValueError(
        'the Go2 needs the package cyclonedds: run `pip install ".[go2]"` in the project folder, '
        f"and see docs/go2.md if that fails ({error})"
    ) from None

from feelbert_ros.go2.link.types import raw_type_of

_NEWS = core.SampleState.Any | core.ViewState.Any | core.InstanceState.Any
_Policy: Any = qos.Policy


class Bus:
    """One participant. It does not hear itself."""

    def __init__(self, address: Address) -> None:
        try:
            self._domain = domain.Domain(address.domain, address.cyclone_config())
            self._participant = domain.DomainParticipant(address.domain)
        except core.DDSException as error:
            raise ValueError(
                f"DDS cannot start on {address}: check that the interface is up and has an IPv4 "
                f"address, and that ROS_DOMAIN_ID is another domain ({error})"
            ) from None
        self._waits = core.WaitSet(self._participant)
        self._topics: dict[str, Any] = {}

    def inlet(self, name: str, kind: str, depth: int = 1, *, wakes: bool = False) -> Inlet:
        """Best effort, which every writer serves."""
        policies = qos.Qos(_Policy.History.KeepLast(depth), _Policy.IgnoreLocal.Participant)
        reader = sub.DataReader(self._participant, self._topic(name, kind), policies)
        if wakes:
            self._waits.attach(core.ReadCondition(reader, _NEWS))
        return Inlet(reader, depth)

    def outlet(self, name: str, kind: str, depth: int = 1) -> Outlet:
        """Reliable, which every reader takes. A new sample replaces an old one, so none waits."""
        policies = qos.Qos(
            _Policy.History.KeepLast(depth),
            _Policy.DataRepresentation(use_cdrv0_representation=True),
        )
        return Outlet(pub.DataWriter(self._participant, self._topic(name, kind), policies), kind)

    def wait(self, seconds: float) -> None:
        """Until an inlet that `wakes` has a sample."""
        self._waits.wait(int(1e9 * seconds))

    def close(self) -> None:
        """The others are told at once, and need not wait for a lease to run out."""
        self._domain.__del__()

    def _topic(self, name: str, kind: str) -> Any:
        if name not in self._topics:
            self._topics[name] = topic.Topic(self._participant, name, raw_type_of(kind))
        return self._topics[name]


class Inlet:
    def __init__(self, reader: Any, depth: int) -> None:
        self._take, self._depth, self.close = reader.take, depth, reader.__del__

    def take(self) -> list[tuple[bytes, int]]:
        """The samples, oldest first, each with a number for its sender."""
        return [
            (sample.raw, sample.sample_info.publication_handle)
            for sample in self._take(self._depth)
            if sample.sample_info.valid_data
        ]


class Outlet:
    def __init__(self, writer: Any, kind: str) -> None:
        self._write, self._kind = writer.write, raw_type_of(kind)
        self._matches = writer.get_publication_matched_status

    @property
    def heard(self) -> bool:
        return bool(self._matches().current_count)

    def send(self, sample: bytes) -> None:
        self._write(self._kind(sample))
