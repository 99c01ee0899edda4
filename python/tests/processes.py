"""Runs programs that use the package, as a user would."""

import contextlib
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import bellows

PROJECT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 240

# Without networkx, which takes longer to import than the JVM to start.
PRELUDE = """
import os, random, signal, sys, time, bellows
chance = random.Random(0)
HARD = [(u, v) for u in range(600) for v in range(u) if chance.random() < 0.05]
def jvm_pid():
    return bellows._jvm.current()._process.pid
"""


@contextlib.contextmanager
def program(source, **environment):
    """Has a process group of its own, as under a terminal."""
    with subprocess.Popen(
        [sys.executable, "-u", "-c", PRELUDE + textwrap.dedent(source)],
        env={**os.environ, "PYTHONPATH": str(PROJECT / "src"), **environment},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def output_of(source, **environment):
    with program(source, **environment) as process:
        out, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 0
    return out.splitlines()


def jvm_pid():
    return bellows._jvm.current()._process.pid


def is_running(pid):
    """An orphan that has ended stays a zombie where nothing reaps it."""
    if not os.path.isdir("/proc/self"):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        return state.strip()[:1] not in (b"", b"Z")
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def eventually(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
