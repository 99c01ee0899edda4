"""The JVM's life. A search of an hour stands for one that would hang the test if it went on."""

import os
import shutil
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import bellows
from brute_force import assert_optimal, hard_graph, random_graph
from processes import eventually, is_running, jvm_pid, output_of, program, script

HOUR = 3600


class Enough(Exception):
    pass


def test_sessions_work_side_by_side_and_a_callback_can_stop_one():
    running, done = threading.Event(), threading.Event()
    endless = bellows.Session(hard_graph(), time_limit=HOUR, threads=1)
    shared_graph = random_graph(0, 10)
    shared = bellows.Session(shared_graph)

    def progress(weight, upper_bound):
        assert weight <= upper_bound
        running.set()
        if done.is_set():
            raise Enough

    def work(seed):
        graph = random_graph(seed)
        assert_optimal(graph, bellows.solve(graph))
        assert shared.solve([seed + 1] + [0] * 9).weight == seed + 1
        assert_optimal(shared_graph, shared.solve())

    with ThreadPoolExecutor(5) as pool:
        long_call = pool.submit(endless.solve, progress=progress)
        try:
            eventually(lambda: running.is_set() or long_call.done())
            list(pool.map(work, range(60)))
        finally:
            done.set()
        with pytest.raises(Enough):
            long_call.result()
    assert endless.solve(target=1).outcome == "target_reached"


def test_ctrl_c_stops_a_call_and_leaves_the_session_and_the_jvm():
    source = """
        signal.signal(signal.SIGINT, signal.default_int_handler)
        session, pid = bellows.Session(HARD), jvm_pid()
        try:
            session.solve(time_limit=3600, progress=lambda *_: print("solving"))
        except KeyboardInterrupt:
            print(session.solve(target=1).outcome, pid == jvm_pid())
    """
    with program(source) as python:
        assert python.stdout.readline() == "solving\n"
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout.read().endswith("target_reached True\n")


def test_interrupts_at_any_moment_leave_the_pipe_in_order():
    source = """
        def interrupt(*_):
            raise KeyboardInterrupt
        signal.signal(signal.SIGALRM, interrupt)
        session = bellows.Session([(0, 1)], [1, 2])
        session.solve()
        pid = jvm_pid()
        for i in range(3, 300):
            try:
                signal.setitimer(signal.ITIMER_REAL, chance.uniform(1e-5, 2e-3))
                while True:
                    session.solve([0, 1])
            except KeyboardInterrupt:
                assert session.solve([i, 2]).weight == i
        print(pid == jvm_pid())
    """
    assert output_of(source) == ["True"]


@pytest.mark.parametrize("heir", [False, True])
def test_the_jvm_ends_when_python_is_killed_in_a_search(heir):
    # A fork in C runs none of Python's handlers, so the child keeps the pipe open.
    source = f"""
        import ctypes
        bellows.solve([])
        libc = ctypes.PyDLL(None)
        if {heir} and libc.fork() == 0:
            libc.getchar()
            libc._exit(0)
        bellows.solve(HARD, time_limit=3600, progress=lambda *_: print(jvm_pid()))
    """
    with program(source) as python:
        pid = int(python.stdout.readline())
        assert is_running(pid)
        python.kill()
        eventually(lambda: not is_running(pid))


def test_a_forked_child_has_its_own_jvm_and_both_end_with_their_python():
    source = """
        session = bellows.Session([(0, 1)], [1, 2])
        kernel = bellows.reduce([("a", "b")], {"a": 1, "b": 2})
        session.solve(), kernel.lift([])
        child = os.fork()
        if child:
            os.waitpid(child, 0)
        print(session.solve().weight, *kernel.lift([]), jvm_pid())
    """
    child, parent = (line.split() for line in output_of(source))
    assert child[:2] == parent[:2] == ["2", "b"]
    assert child[2] != parent[2]
    eventually(lambda: not is_running(child[2]) and not is_running(parent[2]))


def test_a_dead_jvm_is_an_error_and_the_session_goes_on_with_another():
    session, pid = bellows.Session(hard_graph()), jvm_pid()
    victims = [pid]
    with pytest.raises(bellows.JvmError, match="killed by signal 9"):
        session.solve(time_limit=HOUR, progress=lambda *_: victims and os.kill(victims.pop(), 9))
    assert session.solve(target=1).outcome == "target_reached"
    assert jvm_pid() != pid


def test_memory_is_freed_and_its_lack_is_named():
    source = """
        import pickle
        from itertools import combinations
        large = pickle.dumps(bellows.Session(combinations(range(500), 2), time_limit=0))
        def open_many(then):
            for _ in range(60):
                session = pickle.loads(large)
                try:
                    # This is refused once the graph of 1 MB is built.
                    session.solve(include=[0, 1])
                except bellows.InputError:
                    then(session)
        held = []
        open_many(lambda session: None)
        open_many(lambda session: (held.append(session), session.close()))
        print("freed")
        try:
            open_many(held.append)
        except bellows.JvmError as error:
            print(error)
        print(bellows.solve([(0, 1)]).weight)
    """
    freed, error, after = output_of(source, JAVA_OPTS="-Xmx40m -XX:+UseSerialGC")
    assert (freed, after) == ("freed", "1")
    assert "out of memory" in error


def test_a_closed_session_is_refused():
    with bellows.Session([]) as session:
        session.solve()
    with pytest.raises(bellows.InputError, match="closed"):
        session.solve()


@pytest.fixture
def no_jvm_yet(monkeypatch):
    """Sets the JVM of the other tests aside."""
    monkeypatch.setattr(bellows._jvm, "_current", None)
    yield
    if bellows._jvm._current is not None:
        bellows._jvm._current.stop()


@pytest.mark.usefixtures("no_jvm_yet")
@pytest.mark.parametrize(
    ("java", "message"),
    [
        (None, "cannot find java in JAVA_HOME.*install Java 17"),
        ("echo 'openjdk version \"1.8.0_392\"' >&2; exit 1", "is Java 8, which is too old"),
        ("echo 'openjdk version \"11.0.2\"' >&2; exit 1", "is Java 11, which is too old"),
        ("echo 'No room' >&2; exit 1", "status 1 before it was ready: No room"),
        ("echo 'bellows-pipe 99 7.0.0'; exec cat", "version 1 .* Bellows 7.0.0 speaks version 99"),
        ("echo '[0.003s] Using G1'; exec cat", "Using G1.* to the JVM's standard output"),
        ("echo 'bellows-pipe 1 x'; echo 'Pause Young (Normal)'; exec cat", "written b'Pause Young"),
    ],
)
def test_a_java_that_will_not_serve_is_named(tmp_path, monkeypatch, java, message):
    if java is not None:
        script(tmp_path / "bin" / "java", java)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(bellows.JvmError, match=message):
        bellows.solve([])


@pytest.mark.usefixtures("no_jvm_yet")
def test_a_checkout_uses_the_bellows_on_the_path(tmp_path, monkeypatch):
    command = f"exec '{shutil.which('java')}' -jar '{os.environ['BELLOWS_JAR']}'"
    monkeypatch.delenv("BELLOWS_JAR")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(bellows.JvmError, match="no `bellows` is on the PATH"):
        bellows.solve([])
    script(tmp_path / "bellows", f'[ "$*" = pipe ] && {command}')
    assert bellows.solve([(0, 1)], [1, 2]).vertices == {1}


def test_the_jvm_refuses_a_client_of_another_version():
    java = subprocess.run(
        ["java", "-jar", os.environ["BELLOWS_JAR"]],
        input=b"bellows-pipe 99 1\n",
        capture_output=True,
    )
    assert java.returncode == 2
    assert b"the client speaks version 99" in java.stderr
