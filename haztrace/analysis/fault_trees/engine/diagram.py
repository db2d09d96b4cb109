"""A decision diagram as flat arrays, free of the library that built it."""

import json
import tempfile
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

FIRST_NODE = 3  # after an unused place and the two terminals
WORTH_NUMPY = 300_000  # nodes
_TO_COMMAS = bytes.maketrans(b" \n", b",,")

Step = tuple[Any, Any, Any, Any]  # where to store, the variable's place, and the places of the two branches


@dataclass
class Diagram:
    """Places number the terminals, then the nodes, each after all that it needs, and then the events.

    A node tests an event or a module, so the variable's place is that of the event or of the module's root.
    """

    variables: Sequence[int]  # these three have an entry for each node
    highs: Sequence[int]
    lows: Sequence[int]
    places: dict[int, int]  # of each variable
    roots: list[int]
    false: int
    true: int

    @property
    def first_event(self) -> int:
        return FIRST_NODE + len(self.highs)

    def nodes(self) -> Iterator[Step]:
        return zip(
            range(FIRST_NODE, self.first_event),
            map(self.places.__getitem__, self.variables),
            self.highs,
            self.lows,
            strict=True,
        )

    @cached_property
    def levels(self) -> list[Step]:
        """As `nodes`, but all those of a variable at once, for indexing numpy arrays."""
        import numpy

        variables, highs, lows = (
            numpy.asarray(column, numpy.intp) for column in (self.variables, self.highs, self.lows)
        )
        starts = numpy.flatnonzero(numpy.diff(variables, prepend=-1, append=-1)).tolist()
        return [
            (slice(FIRST_NODE + at, FIRST_NODE + to), self.places[self.variables[at]], highs[at:to], lows[at:to])
            for at, to in pairwise(starts)
        ]

    def table(self, false: Any, true: Any, events: Sequence[Any]) -> list[Any]:
        """A value for every place, ready for the nodes to be filled in."""
        values = [false] * self.first_event + list(events)
        values[self.true] = true
        return values


def flatten(manager: Any, false: Any, true: Any, roots: Sequence[Any]) -> tuple[Diagram, list[int]]:
    """The diagram, still without its places, and the level of each variable. A file is the library's quick way out."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        manager.export_dddmp(path, [false, true, *roots], ascii=True)
        head, _, body = path.read_bytes().partition(b".nodes\n")
    header = {name: values for name, *values in map(bytes.split, head.splitlines())}
    numbers = _numbers(body[: body.rindex(b".end")].split(b"\n", 2)[2], int(header[b".nnodes"][0]))
    false_place, true_place, *root_places = map(int, header[b".rootids"])
    diagram = Diagram(numbers[1::4], numbers[2::4], numbers[3::4], {}, root_places, false_place, true_place)
    return diagram, list(map(int, header[b".ids"]))


def _numbers(text: bytes, node_count: int) -> Sequence[int]:
    if node_count < WORTH_NUMPY:
        numbers: list[int] = json.loads(b"[%b]" % text.rstrip().translate(_TO_COMMAS))  # the quickest reader at hand
        return numbers
    import numpy

    return array("i", numpy.fromstring(text, numpy.intc, sep=" ").tobytes())
