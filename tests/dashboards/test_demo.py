"""`haztrace demo` ends by opening the dashboards only for a person at a terminal."""

import os
import re
import shutil
import signal
import subprocess
import sys

import httpx
import pytest


@pytest.mark.slow
def test_at_a_terminal_the_demo_serves_until_it_is_interrupted(demo_file):
    terminal, its_other_end = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-m", "haztrace", "--log", shutil.copy(demo_file, "demo.db"), "demo"]
    no_desktop = {name: value for name, value in os.environ.items() if "DISPLAY" not in name} | {"BROWSER": "true"}
    ends = dict.fromkeys(("stdin", "stdout", "stderr"), its_other_end)
    with subprocess.Popen(command, env=no_desktop, **ends) as demo, os.fdopen(terminal, errors="replace") as screen:
        os.close(its_other_end)
        try:
            url = next(found[0] for line in screen if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
            assert httpx.get(url, trust_env=False, timeout=300).status_code == 200
            demo.send_signal(signal.SIGINT)
            assert demo.wait(300) == 0
        finally:
            demo.kill()


@pytest.mark.slow
def test_without_one_it_prints_and_exits(demo_file):
    command = [sys.executable, "-m", "haztrace", "--log", shutil.copy(demo_file, "demo.db"), "demo"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300, check=True)
    assert "H-11" in done.stdout
    assert "http://" not in done.stdout
