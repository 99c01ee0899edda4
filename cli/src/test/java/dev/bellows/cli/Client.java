package dev.bellows.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs the client commands, in this process, against one pipeline. */
public record Client(List<String> flags) {
  /** A path whose heaviest independent set is its two ends, of weight 9. */
  public static final String PATH = "3 2 10\n4 2\n6 1 3\n5 2\n";

  public static Client of(Connection connection) {
    return new Client(
        List.of(
            "--bootstrap-servers",
            connection.bootstrapServers(),
            "--registry-url",
            connection.registryUrl(),
            "--topic-prefix",
            connection.topicPrefix(),
            "--partitions",
            Integer.toString(connection.partitions())));
  }

  public Outcome run(Object... arguments) {
    return Outcome.of(
        Stream.of(List.of(arguments), flags, List.of("--json")).flatMap(List::stream).toArray());
  }

  /** Returns the one line of JSON of a command that succeeds. */
  public JsonNode json(Object... arguments) throws IOException {
    return run(arguments).succeeded().json();
  }

  /** Writes a graph on which cycles go on for as long as they are allowed to. */
  public static Path hardGraph(Path folder) throws IOException {
    Path file = folder.resolve("mesh.graph");
    GraphFiles.writeMetis(Fixtures.mesh(30), file);
    return file;
  }

  /** Submits a job that no test waits out, and returns once a reducer has it. */
  public void startEndless(Path graph, String job, Object... more) throws IOException {
    // Under a cycle limit alone there is no time limit; the kernel is then the result.
    Stream<Object> submit =
        Stream.of(
            "submit",
            graph,
            "--job-id",
            job,
            "--max-cycles",
            Long.MAX_VALUE,
            "--no-early-stop",
            "--threads",
            1,
            "--kernel-only");
    json(Stream.concat(submit, Stream.of(more)).toArray());
    Fixtures.eventually(() -> json("status", job).get("state").asText(), "reducing"::equals);
  }
}
