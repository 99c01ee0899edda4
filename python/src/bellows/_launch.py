"""Finds and starts the JVM, and explains its end."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import IO

from ._errors import JvmError

_LEAST_JAVA = 17
_ADVICE = f"install Java {_LEAST_JAVA} or newer, or set JAVA_HOME"
_OUT_OF_MEMORY = 3
_KILLED = -9

# The JVM's own messages would otherwise go to standard output, among the frames.
_OPTIONS = (
    "-Xlog:disable",
    "-Xlog:all=warning:stderr",
    "-XX:+DisplayVMOutputToStderr",
    "-XX:MaxRAMPercentage=75",
)


def _java() -> str | None:
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=os.path.join(home, "bin") if home else None)


def _command() -> list[str]:
    named = os.environ.get("BELLOWS_JAR")
    jar = Path(named) if named else Path(__file__).with_name("bellows.jar")
    if jar.is_file():
        java = _java()
        if java is None:
            home = os.environ.get("JAVA_HOME")
            place = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
            raise JvmError(f"cannot find java {place}; {_ADVICE}")
        options = os.environ.get("JAVA_OPTS", "").split()
        return [java, *_OPTIONS, *options, "-jar", str(jar.resolve())]
    if named:
        raise JvmError(f"BELLOWS_JAR is {named}, which is no file")
    launcher = shutil.which("bellows")
    if launcher is None:
        raise JvmError(
            "this copy of the package has no jar, and no `bellows` is on the PATH; "
            "put the checkout's root on the PATH, or install the wheel"
        )
    return [launcher, "pipe"]


def start(errors: IO[bytes]) -> "subprocess.Popen[bytes]":
    """Starts the JVM outside the terminal's process group, so that Ctrl-C does not reach it."""
    command = _command()
    environment = dict(os.environ)
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG")
    if sys.platform == "linux" and (locale or "C") in ("C", "POSIX"):
        # In the C locale, Java cannot open a file whose name is not ASCII.
        environment["LC_ALL"] = "C.UTF-8"
    try:
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    except OSError as error:
        raise JvmError(f"cannot run {command[0]}: {error.strerror}") from error


def explain(status: int, errors: str, greeted: bool) -> str:
    """Says why a JVM has ended, from its exit status and the end of its standard error."""
    if greeted and status == _OUT_OF_MEMORY:
        return "the JVM ran out of memory; give it more, as with JAVA_OPTS=-Xmx8g"
    if not greeted and (version := _java_version()) is not None and version < _LEAST_JAVA:
        return f"{_java()} is Java {version}, which is too old; {_ADVICE}"
    how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    if status == _KILLED:
        how += ", perhaps because the machine was short of memory"
    return f"the JVM {how}{'' if greeted else ' before it was ready'}{errors and ': '}{errors}"


def _java_version() -> int | None:
    java = _java()
    if java is None:
        return None
    try:
        said = subprocess.run(
            [java, "-version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=30
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    found = re.search(rb'version "(?:1\.)?(\d+)', said.stderr + said.stdout)
    return int(found[1]) if found else None
