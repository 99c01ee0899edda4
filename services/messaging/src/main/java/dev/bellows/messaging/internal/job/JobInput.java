package dev.bellows.messaging.internal.job;

import dev.bellows.core.Question;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.payload.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job is made of, beside its settings.
 *
 * @param name user text
 * @param file as it was read
 * @param problem what the job gets of it
 * @param initial an independent set to go on from
 * @param warnings what reading has mended or assumed, cut to a size that every status can carry
 */
public record JobInput(
    String name, GraphFile file, Problem problem, @Nullable BitSet initial, List<String> warnings) {
  static final int MAX_WARNINGS = 16;
  static final int MAX_WARNING_CHARS = 500;

  /** Reads the files of one job. */
  public interface Reader {
    JobInput read(Consumer<String> warnings) throws IOException;
  }

  public JobInput {
    int kept = warnings.size() > MAX_WARNINGS ? MAX_WARNINGS - 1 : warnings.size();
    warnings =
        Stream.concat(
                warnings.stream().limit(kept).map(JobInput::shortened),
                kept < warnings.size()
                    ? Stream.of("and " + (warnings.size() - kept) + " more warnings")
                    : Stream.empty())
            .toList();
  }

  public JobInput(String name, GraphFile file, @Nullable BitSet initial) {
    this(name, file, initial, Question.independentSet());
  }

  /**
   * Takes the inclusions and exclusions of {@code question}. Its rest belongs in the settings.
   *
   * @throws IllegalArgumentException if no set can meet them
   */
  public JobInput(String name, GraphFile file, @Nullable BitSet initial, Question question) {
    this(name, file, Problem.of(file, question), initial, List.of());
  }

  public JobInput withWarnings(List<String> noted) {
    return new JobInput(name, file, problem, initial, noted);
  }

  /** Returns what {@code reader} reads with its warnings, which also go to {@code shown}. */
  public static JobInput read(Reader reader, Consumer<String> shown) throws IOException {
    List<String> warnings = new ArrayList<>();
    return reader.read(shown.andThen(warnings::add)).withWarnings(warnings);
  }

  /** Returns how the graph's file was read, or null if there was none. */
  public @Nullable String readAs() {
    return file.readAs().orElse(null);
  }

  /** Keeps the end, since a warning starts with the path of its file. */
  private static String shortened(String warning) {
    String text = Display.printable(warning);
    return text.codePointCount(0, text.length()) <= MAX_WARNING_CHARS
        ? text
        : "..." + text.substring(text.offsetByCodePoints(text.length(), 3 - MAX_WARNING_CHARS));
  }
}
