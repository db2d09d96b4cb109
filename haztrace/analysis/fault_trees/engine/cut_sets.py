"""Counting and ranking minimal cut sets on their diagram, without listing them. Events go by their position."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from haztrace.analysis.fault_trees.engine.diagram import FIRST_NODE, Diagram
from haztrace.analysis.fault_trees.engine.evaluation import States, array_table, in_portions
from haztrace.analysis.fault_trees.limits import Budget

Chain = tuple[int, "Chain"] | None  # a list that many others can share


def total(diagram: Diagram, weights: Sequence[Any]) -> Any:
    """The sum over the sets of the product of their events' weights. With weights of 1, it is their exact count."""
    sums = diagram.table(0, 1, weights)
    for at, variable, high, low in diagram.nodes():
        sums[at] = sums[variable] * sums[high] + sums[low]
    return sums[diagram.roots[0]]


def total_intensity(diagram: Diagram, events: States, budget: Budget) -> Any:
    """The sum of the sets' intensities, at each instant."""
    import numpy

    portions = []
    for portion in in_portions(diagram, events, budget):
        down, intensity = array_table(diagram, 0, 1, portion.down), array_table(diagram, 0, 0, portion.intensity)
        for at, variable, high, low in diagram.levels:
            down[at] = down[variable] * down[high] + down[low]
            intensity[at] = down[variable] * intensity[high] + intensity[variable] * down[high] + intensity[low]
        portions.append(intensity[diagram.roots[0]].copy())
    return numpy.concatenate(portions)


def set_intensity(members: Sequence[int], events: States) -> Any:
    down, intensity = 1.0, 0.0 * events.down[0]
    for event in members:
        down, intensity = down * events.down[event], intensity * events.down[event] + down * events.intensity[event]
    return intensity


def single_events(diagram: Diagram) -> list[int]:
    found, waiting = [], [diagram.roots[0]]
    while waiting:
        place = waiting.pop()
        if place >= diagram.first_event:
            found.append(place - diagram.first_event)
        elif place >= FIRST_NODE:
            node = place - FIRST_NODE
            waiting.append(diagram.lows[node])
            if diagram.highs[node] == diagram.true:
                waiting.append(diagram.places[diagram.variables[node]])
    return found


def leading(diagram: Diagram, down: Sequence[float], intensity: Sequence[float]) -> Iterator[list[int]]:
    """The sets, by the largest term of their intensity and then by their probability.

    Each place knows the best that lies below it, so every descent ends in the next best set.
    """
    best_down, best_term = diagram.table(0.0, 1.0, down), diagram.table(0.0, 0.0, intensity)
    has_rates = any(intensity)
    for at, variable, high, low in diagram.nodes():
        taken, left = best_down[variable] * best_down[high], best_down[low]
        best_down[at] = taken if taken > left else left
        if has_rates:
            best_term[at] = max(
                best_term[variable] * best_down[high], best_down[variable] * best_term[high], best_term[low]
            )

    def rank(events: Chain, places: Chain) -> tuple[float, float]:
        product, term = 1.0, 0.0
        for chain in (events, places):
            while chain:
                place, chain = chain
                product, term = product * best_down[place], max(term * best_down[place], product * best_term[place])
        return -term, -product

    arrival = count(0, -1)
    root = diagram.roots[0]
    waiting: list[tuple[Any, int, Chain, Chain]] = [((), 0, None, (root, None))] if root != diagram.false else []
    while waiting:
        _, _, events, places = heapq.heappop(waiting)
        while places:
            place, places = places
            if place >= diagram.first_event:
                events = (place, events)
            elif place >= FIRST_NODE:
                node = place - FIRST_NODE
                rest, low = places, diagram.lows[node]
                places = (diagram.places[diagram.variables[node]], (diagram.highs[node], rest))
                if low != diagram.false:
                    other: Chain = (low, rest)
                    chosen_rank, other_rank = rank(events, places), rank(events, other)
                    if other_rank < chosen_rank:
                        places, other, other_rank = other, places, chosen_rank
                    heapq.heappush(waiting, (other_rank, next(arrival), events, other))
        members = []
        while events:
            place, events = events
            members.append(place - diagram.first_event)
        yield members
