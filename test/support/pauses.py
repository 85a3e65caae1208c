"""The ways in which a busy computer or a poor link holds up a loop for some ticks."""


def _run_on(loop, result, ticks):
    for _ in range(ticks):
        loop.plant.advance(result)
        loop.truths.append(loop.plant.truth())


def late_tick(loop, command, ticks):
    """The controller does not run."""
    _run_on(loop, loop.results[-1], ticks)
    _run_on(loop, loop.step(command, loop.plant.sense(), (ticks + 1) / loop.config.rate), 1)


def late_command(loop, command, ticks):
    """It is held up between computing a command and sending it."""
    before = loop.results[-1]
    held = loop.step(command, loop.plant.sense())
    _run_on(loop, before, ticks)
    _run_on(loop, held, 1)
    _run_on(loop, loop.step(command, loop.plant.sense(), (ticks + 1) / loop.config.rate), 1)


def dead_link(loop, command, ticks):
    """It ticks on, but nothing gets through in either direction."""
    before, sensors = loop.results[-1], loop.plant.sense()
    for _ in range(ticks + 1):
        latest = loop.step(command, sensors)
    _run_on(loop, before, ticks)
    _run_on(loop, latest, 1)


PAUSES = (late_tick, late_command, dead_link)
