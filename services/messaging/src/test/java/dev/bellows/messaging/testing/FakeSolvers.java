package dev.bellows.messaging.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Programs that behave, and programs that fail in each way. Each leaves a child behind. */
public final class FakeSolvers {
  private static final String SCRIPT =
      """
      mode=$1 graph=$2 solution=$3
      here=$(dirname "$0")
      # The subshell ends at once, which makes its child an orphan.
      (sleep 600 & echo $! >"$here/$mode.child")
      case $mode in
        first) echo 1 >"$solution" ;;
        hang) trap '' TERM; sleep 600 ;;
        crash) echo 'out of cheese' >&2; exit 3 ;;
        flood) yes ;;
        silent) ;;
        cheat) read -r n rest <"$graph"; seq "$n" >"$solution" ;;
      esac
      """;

  private FakeSolvers() {}

  /** Writes the programs into {@code folder}, and returns the file that defines them. */
  public static Path config(Path folder) throws IOException {
    Path script = Files.writeString(folder.resolve("fake.sh"), SCRIPT);
    StringBuilder config = new StringBuilder("solver.light.max-total-weight = 1000\n");
    for (String mode :
        new String[] {"first", "hang", "crash", "flood", "silent", "cheat", "light"}) {
      config.append(
          """
          solver.%1$s.program = sh
          solver.%1$s.arguments = "%2$s" %1$s {graph} {solution}
          solver.%1$s.format = ids
          solver.%1$s.max-output-mb = 1
          """
              .formatted(mode, script));
    }
    return Files.writeString(folder.resolve("solvers.properties"), config);
  }

  /** Returns the file with the process id of the child that {@code mode} has started. */
  public static Path childFile(Path folder, String mode) {
    return folder.resolve(mode + ".child");
  }

  /** A zombie does not count, since a container may have nobody to reap it. */
  public static boolean childRuns(Path folder, String name) throws IOException {
    String pid = Files.readString(childFile(folder, name)).strip();
    try {
      return !Files.readString(Path.of("/proc", pid, "stat")).contains(") Z ");
    } catch (NoSuchFileException gone) {
      return false;
    }
  }
}
