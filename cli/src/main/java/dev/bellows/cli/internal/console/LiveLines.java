package dev.bellows.cli.internal.console;

import dev.bellows.core.internal.io.Display;
import java.io.PrintWriter;
import java.util.List;

/** The last lines of a terminal, rewritten in place. For one thread at a time. */
public final class LiveLines {
  private static final String WRAP_OFF = "\033[?7l";
  private static final String WRAP_ON = "\033[?7h";
  private static final String CLEAR_BELOW = "\033[J";

  private final PrintWriter terminal;
  private int shown;

  public LiveLines(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /** Returns {@code name} padded or cut to a width. The end is kept, where similar names differ. */
  public static String fit(String name, int width) {
    return name.length() > width
        ? ".." + name.substring(name.length() - width + 2)
        : name + " ".repeat(width - name.length());
  }

  /** Replaces the lines. They must fit the screen, since the cursor cannot go back beyond it. */
  public void show(List<String> lines) {
    // Unwrapped, each line takes one row whatever the terminal's width.
    StringBuilder frame = new StringBuilder(rewind()).append(WRAP_OFF);
    lines.forEach(line -> frame.append(Display.printable(line)).append('\n'));
    terminal.print(frame.append(WRAP_ON));
    terminal.flush();
    shown = lines.size();
  }

  public void erase() {
    terminal.print(rewind());
    terminal.flush();
    shown = 0;
  }

  private String rewind() {
    return shown == 0 ? "" : "\r\033[" + shown + "A" + CLEAR_BELOW;
  }
}
