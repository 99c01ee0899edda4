package dev.bellows.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job's certificate passes {@code check} on the user's own file, with the job's figures. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class FleetCertificatesTest {
  private static final String EDGES = "a b\nb c\nc d\nd e\ne f\nf g\ng c\ng h\nh a\nf f\n";
  private static final Resources RESOURCES = new Resources();

  @TempDir static Path folder;
  private static Bus bus;
  private static Client client;
  private static Running monitor;
  private static Worker bridge;

  @BeforeAll
  static void start() throws IOException {
    bus = RESOURCES.connect(1);
    client = Client.of(bus.connection());
    monitor = RESOURCES.own(new Running(client, "monitor"));
    RESOURCES.own(ReducerWorker.start(bus));
    bridge = SolverBridge.start(bus, ExternalSolvers.none());
    RESOURCES.own(() -> bridge.close());
    monitor.await("/ready", 200);
  }

  @AfterAll
  static void stop() throws Exception {
    RESOURCES.afterEach(null);
  }

  private static Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "f", ""), text);
  }

  private static Path dense(int vertices) throws IOException {
    Path graph = folder.resolve("dense" + vertices + ".graph");
    GraphFiles.writeMetis(Fixtures.dense(vertices), graph);
    return graph;
  }

  private static Object[] line(String command, List<?> flags, Object... more) {
    return Stream.of(List.of(command), flags, List.of(more)).flatMap(List::stream).toArray();
  }

  private static String submit(List<?> input, Object... more) throws IOException {
    List<Object> flags = new ArrayList<>(input);
    flags.addAll(List.of("--certificate", "--threads=1"));
    return client.json(line("submit", flags, more)).get("job").asText();
  }

  /** Returns the job's result, once its certificate is seen to say the same. */
  private static JsonNode checked(String job, List<?> input) throws IOException {
    Path proof = folder.resolve(job + ".cert");
    JsonNode result = client.json("result", job, "--wait", "--certificate", proof);
    assertProves(proof, input, result);
    return result;
  }

  private static void assertProves(Path proof, List<?> input, JsonNode result) throws IOException {
    JsonNode check = Outcome.of(line("check", input, proof, "--json")).succeeded().json();
    for (String key : List.of("weight", "upper_bound", "optimal")) {
      assertThat(result.get(key)).as(key).isNotNull().isEqualTo(check.get(key));
    }
    assertThat(result.get("certificate_checked").asBoolean()).isTrue();
    assertThat(result.get("certificate_bytes").asLong()).isEqualTo(Files.size(proof));
  }

  @ParameterizedTest
  @CsvSource({
    "-1.25, 3, --vertex-cover, --seed=1, optimal",
    "-1.25, 3, --self-loops=drop, --cutoff=5.25, none_above_cutoff",
    "2.5, 3, --vertex-cover, --top=2, optimal",
    "1e-40, 3, --vertex-cover, --work-limit=1, optimal",
    "-1.25, 1.6e-34, --vertex-cover, --seed=1, optimal_up_to_rounding",
    "-1.25, 1.6e-34, --self-loops=drop, --seed=1, optimal_up_to_rounding"
  })
  void inclusionsLoopsAndDecimalsAreCertified(
      String included, String other, String reading, String setting, String outcome)
      throws IOException {
    String weights = "a %s\nb 9\nc 1.5\nd %s\ne 7\nf 3.5\ng 2\nh 4\n".formatted(included, other);
    List<Object> input =
        List.of(
            file(EDGES),
            "--format=edge-list",
            "--weights=" + file(weights),
            "--include=" + file("a\n"),
            "--exclude=" + file("e\nb\n"),
            reading);

    JsonNode result = checked(submit(input, setting), input);

    assertThat(result.get("outcome").asText()).isEqualTo(outcome);
  }

  @Test
  void rowsAndAnEmptyKernelAreCertified() throws IOException {
    String bids = "bid,price,items\nboth,12.5,lamp desk\ndesk,8,desk\nlamp,5,lamp\n";
    // A row this long is not expanded.
    String crowd =
        IntStream.range(0, 20_000).mapToObj(i -> "b" + i + ",1,lamp\n").collect(joining());
    for (List<?> input :
        List.of(
            List.of(file(bids)),
            List.of(file(bids + crowd), "--exclude=" + file("desk\n")),
            List.of(file("2 1 10\n0 2\n0 1\n")))) {
      assertThat(checked(submit(input), input).get("optimal").asBoolean()).isTrue();
    }
  }

  @Test
  void aCapWeakensTheBoundAndIsToldAndReported() throws IOException {
    List<Path> input = List.of(dense(90));
    String whole = submit(input, "--batch=b");
    String capped = submit(input, "--batch=b", "--certificate-mb=0.0001");
    client.json(
        "result", client.json(line("submit", input, "--batch=b")).get("job").asText(), "--wait");

    assertThat(checked(whole, input).get("optimal").asBoolean()).isTrue();
    JsonNode result = checked(capped, input);
    assertThat(result.get("optimal").asBoolean()).isFalse();
    assertThat(result.get("certificate_capped").asBoolean()).isTrue();
    assertThat(client.run("result", capped).err()).contains("did not fit into --certificate-mb");

    Path report = folder.resolve("report");
    client.json("report", "--batch=b", "--out", report);
    assertThat(Files.readAllLines(report.resolve("results.csv")))
        .map(row -> row.substring(row.lastIndexOf(',') + 1))
        .containsExactly("certificate_checked", "true", "true", "");
    assertThat(report.resolve("results.md"))
        .content()
        .contains("| checked | bytes | capped |", "| no | - | - |");
  }

  @Test
  void aLargeCertificateTravelsInChunksAndIsDeletedWithItsJob() throws IOException {
    List<Path> input = List.of(dense(170));
    String job = submit(input);
    checked(job, input);
    assertThat(Fixtures.finalSolution(bus, job).getCertificate().getFile().getChunks()).isNotNull();

    client.json("delete", job);

    assertThat(Fixtures.liveKeys(bus, Topic.CHUNKS)).noneMatch(key -> key.startsWith(job));
  }

  @Test
  void aJobOutlastsItsBridgeRefusesOutsideAnswersAndIsCertifiedWhenStopped() throws Exception {
    List<Path> input = List.of(dense(600));
    String job = submit(input, "--time-limit=1h", "--reduce-time=0", "--certificate-mb=0.1");
    bus.publish(
        Topic.KERNEL_SOLUTIONS,
        job,
        KernelSolution.newBuilder()
            .setJob(job)
            .setKernel(Fixtures.first(bus, Topic.KERNELS, job).getKernel())
            .setMembers(new Blob(0L, ByteBuffer.allocate(0), null))
            .setSolver("outside")
            .build());
    assertThat(Fixtures.first(bus, Topic.DEAD_LETTERS, job).getReason())
        .contains("asks for a certificate");
    long seen = Fixtures.first(bus, Topic.SOLUTIONS, job, set -> !set.getProvisional()).getWeight();
    assertThat(monitor.get("/api/jobs/" + job + "/certificate").statusCode()).isEqualTo(409);

    bridge.close();
    client.json("stop", job);
    bridge = SolverBridge.start(bus, ExternalSolvers.none());

    JsonNode result = checked(job, input);
    assertThat(result.get("outcome").asText()).isEqualTo("stopped");
    assertThat(result.get("weight").asLong()).isGreaterThanOrEqualTo(seen);
  }

  @Test
  void anUploadAsksForOneAndFetchesIt() throws Exception {
    assertThat(monitor.post("/api/jobs?job-id=up&certificate", Client.PATH).statusCode())
        .isEqualTo(201);
    List<JsonNode> watched = client.run("watch", "up").succeeded().jsonLines();
    JsonNode result = watched.get(watched.size() - 1);

    assertProves(
        monitor.download("/api/jobs/up/certificate", folder), List.of(file(Client.PATH)), result);
  }

  @Test
  void runWritesItBesideTheSet() throws IOException {
    List<Path> input = List.of(file(Client.PATH));

    JsonNode result =
        client.json(line("run", input, "--certificate", "--out", folder.resolve("o")));

    assertProves(Path.of(result.get("certificate").asText()), input, result);
  }

  @Test
  void aCertificateOfOtherFiguresFailsTheJob() throws IOException {
    Payloads payloads = new Payloads(bus, "false");
    JobSettings settings = Fixtures.endless().setCertificateLimit(1_000L).build();
    // No included vertex accounts for this constant.
    Job job =
        Job.newBuilder(
                JobInputs.record(
                    "false",
                    "",
                    settings,
                    payloads.write(Fixtures.PATH),
                    System.currentTimeMillis()))
            .setExactWeights(payloads.write("4\n6\n5\n".getBytes(UTF_8)))
            .setWeightConstant("1")
            .build();
    bus.publish(Topic.GRAPHS, "false", job);

    JsonNode result = client.run("result", "false", "--wait").json();

    assertThat(result.get("error").asText()).contains("has refused the certificate");
    assertThat(result.get("certificate_checked").asBoolean(true)).isFalse();
    assertThat(result.get("optimal").asBoolean(true)).isFalse();
  }

  @Test
  void whatCannotBeCertifiedIsRefused() throws IOException {
    Path graph = file(Client.PATH);
    for (String flag :
        List.of(
            "--solver=other",
            "--external-only",
            "--kernel-only",
            "--spread=2",
            "--certificate-mb=0",
            "--certificate-mb=1001")) {
      client.run("submit", graph, "--certificate", flag).assertRefused("--certificate");
    }
    String plain = client.json("submit", graph).get("job").asText();

    Outcome none = client.run("result", plain, "--wait", "--certificate", folder.resolve("none"));

    assertThat(none.exitCode()).isEqualTo(1);
    assertThat(none.err()).contains("submitted without --certificate");
  }
}
