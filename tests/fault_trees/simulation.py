"""A simulation of a fault tree, event by event. It shares no code and no formula with the engine."""

from typing import NamedTuple

import numpy

LIFE = 8760.0  # after which an event that nothing restores is renewed


class Part(NamedTuple):
    """A basic event. A demand is over at once, whatever its row says."""

    rate: float = 0.0
    interval: float = 0.0
    repair: float = 0.0
    probability: float = 0.0
    coverage: float = 0.0
    is_demand: bool = False

    def fields(self):
        names = ("rate", "test_interval", "repair_time", "probability", "diagnostic_coverage")
        return " ".join(f"{name}={value!r}" for name, value in zip(names, self, strict=False) if value)

    def changes(self, random, hours):
        """The times at which it fails and is restored, in turn."""
        if self.is_demand:
            starts = numpy.sort(random.uniform(0, hours, random.poisson(self.rate * hours)))
            return numpy.column_stack([starts, starts + 1e-7]).ravel()
        times = []
        now = random.exponential(1 / self.rate)
        while now < hours:
            times.append(now)
            period = self.interval or (0 if self.repair else LIFE)
            if period and random.random() >= self.coverage:
                now = (now // period + 1) * period
            if self.repair:
                now += random.exponential(self.repair)
            times.append(now)
            now += random.exponential(1 / self.rate)
        return numpy.array(times)


def simulate(tree, parts, seed, hours):
    """How often the top of a coherent tree begins. A fixed probability is drawn afresh at each failure."""
    random = numpy.random.default_rng(seed)
    changes = {name: part.changes(random, hours) for name, part in parts.items() if part.rate}
    count = 0
    for failing, own_changes in changes.items():
        moments = own_changes[::2]
        states = {name: numpy.full(len(moments), state) for name, state in tree.houses.items()}
        for name, part in parts.items():
            if part.rate:
                states[name] = numpy.searchsorted(changes[name], moments) % 2 == 1
            else:
                states[name] = random.random(len(moments)) < part.probability
        before = _top(tree, states | {failing: numpy.zeros(len(moments), bool)})
        after = _top(tree, states | {failing: numpy.ones(len(moments), bool)})
        count += int((after & ~before).sum())
    return count


def _top(tree, states):
    for name, (kind, inputs, k) in tree.gates.items():
        needed = {"and": len(inputs), "or": 1, "atleast": k}[kind]
        states[name] = sum(states[one].astype(int) for one in inputs) >= needed
    return states[tree.top]
