package dev.bellows.cli.internal.flags;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;

/** What is asked of each graph, in the input's units and ids. */
public final class QuestionFlags {
  /** The warning for whoever asks for a cover, and might mean these flags to be about that. */
  public static final String NOT_ABOUT_THE_COVER =
      "--target, --cutoff, --gap, --include and --exclude are about the independent set, not about the cover that it leaves";

  @Mixin private GoalFlags goal;
  @Mixin private RestrictionFlags restriction;

  /** Returns what is asked of every graph, or refuses flags that cannot be met. */
  public Question common(SetKind kind, Consumer<String> warnings) throws BadInputException {
    restriction.check();
    if (kind == SetKind.COVER && (goal.namesWeight() || !files().isEmpty())) {
      warnings.accept(NOT_ABOUT_THE_COVER);
    }
    return goal.question(kind);
  }

  /** Returns the files that it reads. */
  public List<Path> files() {
    return restriction.files();
  }

  /** Adds the inclusions and exclusions of one graph, and refuses those that no set can meet. */
  public Question of(GraphFile graph, Question common) throws IOException {
    return restriction.of(graph, common);
  }
}
