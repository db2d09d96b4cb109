"""Solving a large tree in a child process, since oxidd cannot be stopped within an operation."""

import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from queue import Empty, SimpleQueue
from subprocess import DEVNULL, PIPE, Popen
from typing import IO, Any

from haztrace.analysis.fault_trees.engine.solving import Solution, Task, solve
from haztrace.analysis.fault_trees.limits import MAX_LEVELS, Budget, Stopped, TooLarge
from haztrace.errors import Problem, in_terminal

_CHILD = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {__name__} as child; child.serve()"
_POLL_SECONDS = 0.1
_STACK_BYTES = 2**26


def solve_in_child(task: Task, budget: Budget) -> Solution:
    messages: SimpleQueue[Any] = SimpleQueue()
    with Popen([sys.executable, "-P", "-c", _CHILD], stdin=PIPE, stdout=PIPE, stderr=DEVNULL) as child:
        assert child.stdin and child.stdout
        listener = threading.Thread(target=_listen, args=(child.stdout, messages), daemon=True)
        listener.start()
        try:
            with suppress(OSError):  # a child that has died is noticed below
                _send(child.stdin, sys.path)
                _send(child.stdin, (task, budget.nodes))
            return _answer(messages, budget)
        finally:
            child.kill()
            listener.join()


def _answer(messages: "SimpleQueue[Any]", budget: Budget) -> Solution:
    message: Any = "Building the decision diagram"
    while isinstance(message, str):
        budget.check(message)
        with suppress(Empty):
            message = messages.get(timeout=_POLL_SECONDS)
    if isinstance(message, Solution):
        return message
    if message is None:
        raise Stopped(
            Problem(
                "The calculation ended early, most likely for lack of memory.",
                in_terminal("Set a lower --max-nodes.", "Evaluate its branches one by one."),
            )
        )
    raise message


def _listen(pipe: IO[bytes], messages: "SimpleQueue[Any]") -> None:
    try:
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                messages.put(pickle.load(pipe))
    finally:
        messages.put(None)


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def serve() -> None:
    """The child: sends progress as text, then the solution, or why there is none."""
    task, nodes = pickle.load(sys.stdin.buffer)
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=_work, args=(task, nodes), daemon=True).start()
    os.read(sys.stdin.fileno(), 1)  # returns only if the parent has gone


def _work(task: Task, nodes: int) -> None:
    reported = time.monotonic()

    def report(doing: str) -> None:
        nonlocal reported
        if time.monotonic() - reported > _POLL_SECONDS:
            reported = time.monotonic()
            _send(sys.stdout.buffer, doing)

    try:
        _send(sys.stdout.buffer, solve(task, nodes, MAX_LEVELS, report))
    except TooLarge as error:
        _send(sys.stdout.buffer, TooLarge(error.message))
    finally:
        os.close(sys.stdout.fileno())  # so that the parent never waits for a thread that has failed
