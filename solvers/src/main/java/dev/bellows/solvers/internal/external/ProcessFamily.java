package dev.bellows.solvers.internal.external;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/**
 * A process and all that it starts.
 *
 * <p>A child whose parent has died is no longer a descendant. So descendants are noted as they
 * appear, and on Linux the process leads a session of its own, which its orphans stay in.
 */
final class ProcessFamily implements AutoCloseable {
  private static final Path PROC = Path.of("/proc");
  private static final Optional<Path> SETSID =
      Executables.onPath("setsid").filter(found -> Files.exists(PROC.resolve("self/stat")));
  private static final long CENSUS_NANOS = Duration.ofMillis(500).toNanos();

  /** A member may start another while it is being killed. */
  private static final int KILL_ROUNDS = 100;

  private static final long KILL_PAUSE_MILLIS = 10;

  /** Its input is a pipe from this process, which ends only if this process dies. */
  private static final String GUARD_SCRIPT = "read -r line; kill -s KILL -- \"-$1\"";

  private final Process leader;
  private final Optional<Process> guard;
  private final Set<ProcessHandle> members = new LinkedHashSet<>();
  private long lastCensus = System.nanoTime();

  private record Status(boolean zombie, long session) {}

  ProcessFamily(ProcessBuilder builder) throws IOException {
    // A child of ours leads no process group, so setsid does not fork and the pid is the program's.
    SETSID.ifPresent(setsid -> builder.command().add(0, setsid.toString()));
    leader = builder.start();
    members.add(leader.toHandle());
    leader.getOutputStream().close();
    guard = SETSID.flatMap(setsid -> startGuard(setsid, leader.pid()));
  }

  /** Starts a process that kills the family's process group should Bellows itself be killed. */
  private static Optional<Process> startGuard(Path setsid, long group) {
    try {
      // In a session of its own, it outlives a signal to the process group of Bellows.
      return Optional.of(
          new ProcessBuilder(
                  setsid.toString(),
                  "sh",
                  "-c",
                  GUARD_SCRIPT,
                  "bellows-guard",
                  Long.toString(group))
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start());
    } catch (IOException noReasonToFailTheSolver) {
      return Optional.empty();
    }
  }

  /** Waits at most {@code time}, and returns whether the first process has ended. */
  boolean awaitLeader(Duration time) throws InterruptedIOException {
    if (System.nanoTime() - lastCensus > CENSUS_NANOS) {
      census();
    }
    try {
      return leader.waitFor(time.toMillis(), MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("was interrupted");
    }
  }

  int exitCode() {
    return leader.exitValue();
  }

  /** Sends SIGTERM to every member. */
  void terminate() {
    census();
    members.forEach(ProcessHandle::destroy);
  }

  boolean anyAlive() {
    census();
    return !members.isEmpty();
  }

  private void census() {
    lastCensus = System.nanoTime();
    if (leader.isAlive()) {
      leader.descendants().forEach(members::add);
    }
    if (SETSID.isPresent()) {
      ProcessHandle.allProcesses()
          .filter(process -> status(process).filter(s -> s.session() == leader.pid()).isPresent())
          .forEach(members::add);
    }
    // Java counts a zombie as alive, and in a container there may be nobody to reap an orphan.
    members.removeIf(
        process -> !process.isAlive() || status(process).filter(Status::zombie).isPresent());
  }

  private static Optional<Status> status(ProcessHandle process) {
    try {
      String line = Files.readString(PROC.resolve(process.pid() + "/stat"), ISO_8859_1);
      // After the name in brackets come the state, the parent, the group and the session.
      String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", 5);
      return Optional.of(new Status(fields[0].equals("Z"), Long.parseLong(fields[3])));
    } catch (IOException | IndexOutOfBoundsException goneOrNotLinux) {
      return Optional.empty();
    }
  }

  /** Kills every member that is left. */
  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    for (int round = 0; round < KILL_ROUNDS && anyAlive(); round++) {
      members.forEach(ProcessHandle::destroyForcibly);
      try {
        Thread.sleep(KILL_PAUSE_MILLIS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    guard.ifPresent(Process::destroyForcibly);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
