package dev.bellows.cli.internal.flags;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutputNamesTest {
  @Test
  void aNameLosesItsFormatAndCompressionOnly() {
    assertThat(names("a/road.graph.gz", "rgg-0.5.graph", "v1.2", ".graph"))
        .containsExactly("road", "rgg-0.5", "v1.2", ".graph");
  }

  @Test
  void noTwoInputsShareANameEvenWhereCaseIsIgnored() {
    assertThat(names("a/g.graph", "b/g.graph", "g-2.graph", "G.metis"))
        .containsExactly("g", "g-3", "g-2", "G-4");
  }

  private static List<String> names(String... files) {
    return OutputNames.of(
        Stream.of(files)
            .map(file -> Objects.toString(Path.of(file).getFileName(), "graph"))
            .toList());
  }
}
