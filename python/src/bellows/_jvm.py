"""The one JVM of this process, and calls to it.

Two threads own the ends of the pipe, and callers only put whole frames into queues or take them
out. Python raises KeyboardInterrupt in the main thread alone, so it can never cut a frame in two.
"""

import atexit
import contextlib
import itertools
import os
import re
import tempfile
import threading
from collections.abc import Callable, Hashable, Sequence
from queue import Empty, SimpleQueue
from typing import IO, Any, cast

from . import _launch, _wire
from ._errors import InputError, JvmError

# Not on every system does a signal wake a thread that waits without a timeout.
_POLL_SECONDS = 0.1
_EXIT_SECONDS = 5
_SHOWN_BYTES = 2000

_ids = itertools.count(1)


class Jvm:
    """A JVM that many threads may call at once. Once it has a failure, it is never used again."""

    def __init__(self) -> None:
        self.failure: str | None = None
        self._greeted = False
        self._outbox: SimpleQueue[bytes | None] = SimpleQueue()
        self._inboxes: dict[int, SimpleQueue[tuple[int, bytes]]] = {}
        self._outbox.put(f"bellows-pipe {_wire.VERSION} {os.getpid()}\n".encode())
        with contextlib.ExitStack() as undo:
            self._errors = undo.enter_context(tempfile.TemporaryFile(buffering=0))
            self._process = _launch.start(self._errors)
            undo.callback(self._process.kill)
            self._in = cast(IO[bytes], self._process.stdout)
            self._out = cast(IO[bytes], self._process.stdin)
            self._reader = threading.Thread(target=self._read, name="bellows-reader", daemon=True)
            threading.Thread(target=self._write, name="bellows-writer", daemon=True).start()
            self._reader.start()
            undo.pop_all()

    def post(self, kind: int, id_: int, body: bytes = b"") -> None:
        """Sends a frame without waiting. It takes no lock, so a finalizer may call it."""
        if len(body) > _wire.MOST_BYTES:
            raise InputError(
                "the graph takes more than 2 GB, which the pipe cannot carry; use the command line"
            )
        self._outbox.put(_wire.HEADER.pack(_wire.MARK, kind, id_, len(body)) + body)

    def call(
        self,
        kind: int,
        body: bytes,
        nodes: Sequence[Hashable] = (),
        progress: Callable[[_wire.Decoder], object] | None = None,
    ) -> _wire.Decoder:
        """Waits for the result. An exception meanwhile cancels the call, whose reply is dropped."""
        id_ = next(_ids)
        inbox: SimpleQueue[tuple[int, bytes]] = SimpleQueue()
        try:
            self._inboxes[id_] = inbox
            self.post(kind, id_, body)
            reply, body = self._next(inbox)
            while reply == _wire.PROGRESS:
                # A slow callback skips what is out of date.
                if progress is not None and inbox.empty():
                    progress(_wire.Decoder(body))
                reply, body = self._next(inbox)
        except BaseException:
            self.post(_wire.CANCEL, id_)
            raise
        finally:
            self._inboxes.pop(id_, None)
        result = _wire.Decoder(body)
        if reply == _wire.REFUSAL:
            # Java writes a vertex as its number between two NULs.
            raise InputError(
                re.sub("\0([0-9]+)\0", lambda v: repr(nodes[int(v[1])]), result.text())
            )
        if reply == _wire.FAULT:
            raise JvmError(f"Bellows has failed, which is a bug: {result.text()}")
        return result

    def _next(self, inbox: SimpleQueue[tuple[int, bytes]]) -> tuple[int, bytes]:
        while self.failure is None or not inbox.empty():
            try:
                return inbox.get(timeout=_POLL_SECONDS)
            except Empty:
                pass
        raise JvmError(self.failure)

    def _write(self) -> None:
        # The reader finds out why a write has failed.
        with contextlib.suppress(OSError), self._out:
            while (frame := self._outbox.get()) is not None:
                rest = memoryview(frame)
                while rest:
                    rest = rest[self._out.write(rest) :]

    def _read(self) -> None:
        failure = None
        try:
            self._check_greeting()
            while True:
                header = self._exactly(_wire.HEADER.size)
                mark, kind, id_, length = _wire.HEADER.unpack(header)
                if mark != _wire.MARK:
                    raise _stray(header)
                body = self._exactly(length)
                if (inbox := self._inboxes.get(id_)) is not None:
                    inbox.put((kind, body))
                del body, inbox
        except EOFError:
            pass
        except JvmError as error:
            failure = str(error)
        except Exception as error:
            failure = f"cannot read from the JVM: {error!r}"
        self._end(failure)

    def _check_greeting(self) -> None:
        line = self._in.readline(200)
        if not line:
            raise EOFError
        greeting = re.fullmatch(rb"bellows-pipe (\d+) (.*)\n", line)
        if greeting is None:
            raise _stray(line)
        if int(greeting[1]) != _wire.VERSION:
            raise JvmError(
                f"this package speaks version {_wire.VERSION} of the pipe's protocol, but Bellows "
                f"{greeting[2].decode()} speaks version {int(greeting[1])}; use both of one release"
            )
        self._greeted = True

    def _exactly(self, length: int) -> bytes:
        parts = []
        while length:
            parts.append(self._in.read(min(length, 1 << 16)))
            if not parts[-1]:
                raise EOFError
            length -= len(parts[-1])
        return b"".join(parts)

    def _end(self, failure: str | None) -> None:
        try:
            self._outbox.put(None)
            if failure is not None:
                self._process.kill()
            status = self._process.wait()
            with self._in, self._errors as errors:
                errors.seek(max(0, errors.seek(0, os.SEEK_END) - _SHOWN_BYTES))
                said = errors.read().decode(errors="replace").strip()
            failure = failure or _launch.explain(status, said, self._greeted)
        finally:
            self.failure = failure or "the JVM has ended"

    def stop(self) -> None:
        """Closes its input, which ends it, and waits for that unless it is still starting."""
        self._outbox.put(None)
        if self._greeted:
            self._reader.join(_EXIT_SECONDS)

    def disown(self) -> None:
        """Lets go of the parent's JVM in a forked child, which has none of its threads."""
        self.failure = "the JVM belongs to the process from which this one was forked"
        self._process.returncode = 0
        for file in (self._in, self._out, self._errors):
            file.close()


def _stray(data: bytes) -> JvmError:
    return JvmError(
        f"something has written {data!r} to the JVM's standard output, which is the pipe; "
        "look for logging or an agent in JAVA_OPTS and JAVA_TOOL_OPTIONS"
    )


_lock = threading.Lock()
_current: Jvm | None = None


def current() -> Jvm:
    """Returns the JVM, after starting one if there is none or it has ended."""
    global _current
    # An interrupt at the wrong moment can leave a lock held, so the usual way takes none.
    if (running := _current) is not None and running.failure is None:
        return running
    with _lock:
        if _current is None or _current.failure is not None:
            _current = Jvm()
        return _current


class Kept:
    """A graph or a kernel for the JVM to keep. It is sent again to any JVM that lacks it."""

    _holder: Jvm | None = None

    def __init__(self, body: bytes) -> None:
        self._id = next(_ids)
        self._body = body

    def call(
        self,
        kind: int,
        body: bytes,
        nodes: Sequence[Hashable],
        progress: Callable[[_wire.Decoder], object] | None = None,
    ) -> _wire.Decoder:
        jvm = current()
        if self._holder is not jvm:
            jvm.post(_wire.KEEP, self._id, self._body)
            self._holder = jvm
        return jvm.call(kind, _wire.number(self._id) + body, nodes, progress)

    def __del__(self) -> None:
        if self._holder is not None and self._holder.failure is None:
            self._holder.post(_wire.FREE, self._id)

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (self._body,)


def _after_fork() -> None:
    global _current, _lock
    if _current is not None:
        _current.disown()
    _current, _lock = None, threading.Lock()


@atexit.register
def _at_exit() -> None:
    if _current is not None:
        _current.stop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
