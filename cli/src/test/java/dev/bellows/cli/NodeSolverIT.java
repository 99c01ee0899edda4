package dev.bellows.cli;

import static dev.bellows.messaging.testing.Fixtures.assertSolves;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.first;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.cli.internal.run.LocalPipeline;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Confluent's own client reads what our serde and registry write, and the other way round. */
@ExtendWith(TestCluster.class)
@Timeout(240)
class NodeSolverIT {
  private static final Path EXAMPLE =
      Path.of(System.getProperty("bellows.root"), "examples/node-solver");

  @TempDir Path folder;

  /** Here, other tests run while it downloads. */
  @BeforeAll
  static void installTheExample(@TempDir Path logs) throws Exception {
    ProcessBuilder npm =
        new ProcessBuilder(
            "npm",
            "ci",
            "--prefix",
            EXAMPLE.toString(),
            "--ignore-scripts",
            "--no-audit",
            "--no-fund");
    try (Child child = Child.start(npm, logs)) {
      child.outcome().succeeded();
    }
  }

  @Test
  void theExampleAnswersSmallAndChunkedKernelsOfEdgesAndOfRows() throws Exception {
    Connection connection = TestCluster.isolated(2, Map.of());
    try (LocalPipeline pipeline = LocalPipeline.open(connection)) {
      pipeline.startWorkers(ExternalSolvers.none());
      try (Child node =
          example(
              "--bootstrap-servers",
              connection.bootstrapServers(),
              "--registry-url",
              connection.registryUrl(),
              "--topic-prefix",
              connection.topicPrefix())) {
        assertThat(solve(pipeline.bus(), node, Fixtures.mesh(20)).getGraph().getChunks()).isNull();
        assertThat(
                solve(pipeline.bus(), node, Fixtures.mesh(220)).getGraph().getChunks().getCount())
            .isGreaterThan(1);
        for (int members : new int[] {3_000, 10_000}) {
          Graph row =
              Graph.builder()
                  .addVertices(LongStream.rangeClosed(1, members).toArray())
                  .addClique(IntStream.range(0, members).toArray())
                  .build();
          assertThat(solve(pipeline.bus(), node, row).getGraph().getRows().getEntries())
              .isEqualTo(members);
        }
      }
    }
  }

  @Test
  void theExampleJoinsARunAtTheAddressThatItPrints() throws Exception {
    GraphFiles.writeMetis(Fixtures.mesh(20), folder.resolve("mesh.graph"));
    try (Child run =
        Child.bellows(
            folder,
            List.of(),
            "run",
            "mesh.graph",
            "--external-only",
            "--max-cycles=0",
            "--time-limit=3m",
            "--json")) {
      run.awaitText(run.err(), "solving");
      String address =
          Files.readString(run.err()).replaceFirst("(?s).*can join at ([^\n]*).*", "$1");
      try (var unused = example(address.split(" ", -1))) {
        JsonNode result = run.outcome().succeeded().json();
        assertThat(result.get("solver").asText()).isEqualTo("node-greedy");
      }
    }
  }

  private Child example(String... arguments) throws IOException {
    Path script = EXAMPLE.resolve("solver.js");
    List<String> command = new ArrayList<>(List.of("node", script.toString()));
    command.addAll(List.of(arguments));
    return Child.start(new ProcessBuilder(command), folder);
  }

  private static KernelRecord solve(Bus bus, Child node, Graph graph) throws Exception {
    String job = JobClient.newJobId();
    new JobClient(bus)
        .submitNew(
            job,
            "mesh",
            graph,
            endless().setMaxCycles(0L).setSolveMode(SolveMode.EXTERNAL_ONLY).build());
    node.awaitText(node.out(), job);

    SolutionRecord solution = first(bus, Topic.SOLUTIONS, job, SolutionRecord::getComplete);
    assertSolves(bus, graph, solution);
    assertThat(solution.getSolver()).isEqualTo("node-greedy");
    // The empty set would lift too. A maximal one of the printed weight shows an intact kernel.
    KernelRecord record = first(bus, Topic.KERNELS, job);
    Kernel kernel = Kernels.read(bus, record);
    BitSet answer =
        BitSet.valueOf(
            new Payloads(bus, job).read(first(bus, Topic.KERNEL_SOLUTIONS, job).getMembers()));
    assertThat(kernel.graph().makeMaximal(answer)).isEqualTo(answer);
    assertThat(Files.readString(node.out()))
        .contains(job + ": weight " + (kernel.offset() + kernel.graph().weightOf(answer)));
    return record;
  }
}
