package dev.bellows.bench.internal.contender;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.bench.internal.runner.Scratch;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ContenderTest {
  @TempDir Path folder;

  private static Graph edgeAndLoneVertex(long weight) {
    return Graph.builder().addVertices(weight, 1, 1).addEdge(0, 1).build();
  }

  @ParameterizedTest
  @EnumSource
  void everyFormatReadsBackAsTheSameGraph(PeerFormat format) throws IOException {
    Graph graph = edgeAndLoneVertex(format == PeerFormat.PACE ? 1 : 1L << 40);
    Path file = format.write(graph, new Scratch(folder));
    assertThat(GraphFiles.read(file, warning -> {}).graph()).isEqualTo(graph);
  }

  @Test
  void theChildKeepsTheHeapAndTheClassArchiveButNotTheTerminalOrADebugger() {
    List<String> kept = List.of("-Xmx1g", "-XX:SharedArchiveFile=a b.jsa");
    List<String> dropped = List.of("-Dbellows.terminal=true", "-agentlib:jdwp=server=y");
    assertThat(OwnSolver.java(kept)).containsSequence(kept);
    assertThat(OwnSolver.java(dropped)).doesNotContainAnyElementsOf(dropped);
  }

  @Test
  void bellowsNamesItsProverAndIsHeldToItsSet() throws IOException {
    GraphFile file = GraphFile.of(edgeAndLoneVertex(5));
    Path solution = Files.writeString(folder.resolve("solution"), "1\n0\n1\n");
    String json = "{\"weight\":6,\"upper_bound\":6,\"optimal\":true,\"proved_by\":\"reducer\"}";

    assertThat(OwnSolver.answer(json, solution, file).provedBy()).contains("reducer");
    assertThatThrownBy(() -> OwnSolver.answer(json.replace('6', '7'), solution, file))
        .hasMessageContaining("its set weighs 6");
  }
}
