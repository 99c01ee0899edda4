package dev.bellows.bench.internal.contender;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;

/** The ways in which a contender writes its set. Vertices are numbered from 1. */
public enum SetFormat {
  IDS,
  BITS,
  /** The vertices outside the set. PACE's lines of comment and summary may come with them. */
  COVER;

  /**
   * Returns the weight of the set in {@code file}.
   *
   * @throws BadInputException if that is no independent set of the graph
   */
  long weigh(Path file, Graph graph) throws IOException {
    BitSet listed;
    try (InputStream in = InputFiles.open(file)) {
      listed =
          SolutionFiles.read(
              this == COVER ? withoutNotes(in) : in,
              "its solution",
              GraphFile.of(graph),
              this == BITS ? SolutionFormat.BITS : SolutionFormat.IDS);
    }
    BitSet set = this == COVER ? graph.verticesOutside(listed) : listed;
    Optional<Graph.Edge> conflict = graph.conflict(set);
    if (conflict.isPresent()) {
      throw new BadInputException(
          "its set is not independent: vertices %s and %s are adjacent"
              .formatted(conflict.get().u() + 1, conflict.get().v() + 1));
    }
    return graph.weightOf(set);
  }

  private static InputStream withoutNotes(InputStream in) throws IOException {
    String text = new String(in.readAllBytes(), ISO_8859_1);
    return new ByteArrayInputStream(text.replaceAll("(?md)^[cs].*", "").getBytes(ISO_8859_1));
  }
}
