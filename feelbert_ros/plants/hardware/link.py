"""The way from the controller to the motors: commands come late, or never."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.plants.hardware.motors import Order, copy_order

OUTAGE = 0.01  # s for which a loss lasts: one command at 100 Hz, and several in a row above that
ROOM = 32  # commands that can be under way
DRAWS = 256


class Sent(Record):
    due: float
    order: Order


class Link(Record):
    delay: float
    loss: float  # the share of commands
    time: float
    next_draw: float
    lost: bool
    draws: Annotated[list[float], DRAWS]  # from 0 to 1; a tick uses one at the most
    drawn: int
    under_way: Annotated[list[Sent], ROOM]
    first: int
    count: int


@kernel
def send_order(link: Link, held: Order, order: Order) -> None:
    """`held` is what the motors follow. The first command finds the robot already held."""
    if link.time == 0.0 or (link.delay == 0.0 and link.loss == 0.0):
        copy_order(held, order)
        return
    if link.time >= link.next_draw:
        link.lost, link.drawn = link.draws[link.drawn] < link.loss, link.drawn + 1
        link.next_draw = link.time + OUTAGE - 1e-6
    if not link.lost and link.count < ROOM:
        sent = link.under_way[(link.first + link.count) % ROOM]
        sent.due, link.count = link.time + link.delay, link.count + 1
        copy_order(sent.order, order)


@kernel
def deliver_orders(link: Link, held: Order, dt: float) -> None:
    """Those that are due in the next `dt` seconds."""
    for _ in range(link.count):
        if link.under_way[link.first].due >= link.time + 0.5 * dt:
            break
        copy_order(held, link.under_way[link.first].order)
        link.first, link.count = (link.first + 1) % ROOM, link.count - 1
    link.time += dt
