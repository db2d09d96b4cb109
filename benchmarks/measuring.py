"""Timing whole processes and calls, and printing each figure beside its target."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

PEERS = ("strictdoc==0.33.0", "doorstop==3.2")
PEERS_FOLDER = Path(__file__).parents[1] / ".peers"


class Run(NamedTuple):
    seconds: float
    peak_megabytes: float


def run(*line: object, cwd: object = None, checkout: object = None) -> Run:
    """One whole process. Exit code 1 means findings, in haztrace and in Doorstop."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    if checkout:
        environment["PYTHONPATH"] = str(checkout)
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, line)), stdout=output, stderr=output, cwd=cwd, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        output.seek(0)
        if (text := output.read()) and (process.returncode not in (0, 1) or b"Traceback" in text):
            sys.exit(text[-2000:].decode(errors="replace"))
    return Run(seconds, usage.ru_maxrss / 1024)


def command(location: object, *arguments: object) -> Run:
    return run(sys.executable, "-m", "haztrace", "--log", location, "--json", *arguments)


def peer(name: str) -> Path:
    """The program of another tool, which is installed on first use."""
    programs = PEERS_FOLDER / "bin"
    if not (programs / name).exists():
        venv.create(PEERS_FOLDER, with_pip=True)
        subprocess.run([programs / "pip", "install", "--quiet", *PEERS], check=True)
    return programs / name


def median_seconds(work: Callable[[], Run], times: int = 3) -> float:
    return statistics.median(work().seconds for _ in range(times))


def p95_milliseconds(work: Callable[[str], object], inputs: Iterable[str]) -> float:
    times = []
    for given in inputs:
        start = time.perf_counter()
        work(given)
        times.append(time.perf_counter() - start)
    return statistics.quantiles(times, n=20)[-1] * 1000


def show(what: str, figure: float, unit: str = "", at_most: float | None = None) -> None:
    def rounded(number: float) -> str:
        return f"{number:.3g} {unit}" if number < 100 else f"{number:,.0f} {unit}"

    target = "" if at_most is None else f"{rounded(at_most)}: {'met' if figure <= at_most else 'NOT met'}"
    print(f"| {what} | {rounded(figure)} | {target} |", flush=True)
