package dev.bellows.cli.internal.flags;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The vertices that every set must hold or lack, by the input's ids. */
public final class RestrictionFlags {
  @Option(
      names = "--include",
      paramLabel = "FILE",
      description = "The ids, one a line, that must be in the set.")
  private @Nullable Path include;

  @Option(
      names = "--exclude",
      paramLabel = "FILE",
      description = "The ids, one a line, that must not be in the set.")
  private @Nullable Path exclude;

  /** Refuses files that cannot be read. */
  public void check() throws BadInputException {
    for (Path file : files()) {
      InputFiles.checkReadable(file);
    }
  }

  public boolean includes() {
    return include != null;
  }

  /** Returns the files that it reads. */
  public List<Path> files() {
    return Stream.of(include, exclude).filter(Objects::nonNull).toList();
  }

  /** Adds the inclusions and exclusions of one graph, and refuses those that no set can meet. */
  public Question of(GraphFile graph, Question common) throws IOException {
    Question question = common;
    if (exclude != null) {
      question = question.withExcluded(SolutionFiles.read(exclude, graph, SolutionFormat.IDS));
    }
    if (include != null) {
      question = question.withIncluded(SolutionFiles.read(include, graph, SolutionFormat.IDS));
      try {
        var unused = Restriction.of(graph, question);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(include + ": " + e.getMessage(), e);
      }
    }
    return question;
  }
}
