package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.GraphFile;
import java.util.function.Consumer;

/** The line that tells people how a graph's file was read. */
public final class ReadAs {
  private ReadAs() {}

  public static String line(String name, String description) {
    return name + ": read as " + description;
  }

  /** Gives the line for {@code file} to {@code notes}, and returns {@code file}. */
  public static GraphFile tell(String name, GraphFile file, Consumer<String> notes) {
    file.readAs().ifPresent(description -> notes.accept(line(name, description)));
    return file;
  }
}
