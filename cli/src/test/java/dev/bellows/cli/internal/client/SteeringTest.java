package dev.bellows.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Stopping, deleting and finding jobs, from the command line and over HTTP. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class SteeringTest {
  @RegisterExtension final Resources resources = new Resources();
  @TempDir Path folder;
  private Bus bus;
  private Client client;
  private JobClient jobs;
  private Path mesh;

  @BeforeEach
  void connect() throws IOException {
    bus = resources.connect(1);
    client = Client.of(bus.connection());
    jobs = resources.own(new JobClient(bus));
    mesh = Client.hardGraph(folder);
  }

  private Running ingest(Object... flags) throws IOException {
    return resources
        .own(new Running(client, Stream.concat(Stream.of("ingest"), Stream.of(flags)).toArray()))
        .await("/ready", 200);
  }

  private static JsonNode json(HttpResponse<String> answer) throws IOException {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return new ObjectMapper().readTree(answer.body());
  }

  private void submit(String job, String flags) throws IOException {
    client.json(
        Stream.concat(
                Stream.of("submit", mesh, "--job-id", job, "--time-limit=1h", "--threads=1"),
                Stream.of(flags.split(" ", -1)))
            .toArray());
  }

  private void assertDoneWithASet(String job) throws IOException {
    Path set = folder.resolve(job + ".sol");
    JsonNode result = client.json("result", job, "--wait", "--output", set);
    assertThat(result.get("state").asText()).isEqualTo("done");
    assertThat(result.get("weight").asLong()).isPositive();
    assertThat(Outcome.of("verify", mesh, set, "--json").succeeded().json().get("weight"))
        .isEqualTo(result.get("weight"));
  }

  @Test
  void stopEndsAJobWithItsBestSetWhereverItStands() throws Exception {
    Running http = ingest();
    String reducesOn = "--no-early-stop --reduce-time=30m";
    submit("queued", reducesOn + " --solver=local-search");
    assertThat(client.json("stop", "queued").get("ordered").asBoolean()).isTrue();
    client.json("finish", "queued");
    // Compaction keeps the last order, and a worker that comes later sees no other.
    assertThat(Fixtures.read(bus, Topic.CONTROL, "queued"))
        .extracting(Control::getAction)
        .endsWith(ControlAction.STOP);
    submit("cancelled", reducesOn);
    client.json("cancel", "cancelled");
    assertThat(json(http.post("/api/jobs/cancelled/stop", "")).get("ordered").asBoolean())
        .isFalse();

    resources.own(ReducerWorker.start(bus));
    resources.own(SolverBridge.start(bus, ExternalSolvers.none()));
    assertDoneWithASet("queued");

    submit("reducing", reducesOn + " --solver=local-search");
    Fixtures.awaitState(jobs, "reducing", JobState.REDUCING);
    assertThat(json(http.post("/api/jobs/reducing/stop", "")).get("ordered").asBoolean()).isTrue();
    assertDoneWithASet("reducing");

    // With an engine that gives bounds, this job could be proved before it is seen.
    submit("solving", "--reduce-time=0 --engines=local-search");
    Fixtures.awaitState(jobs, "solving", JobState.SOLVING);
    long before = Fixtures.first(bus, Topic.SOLUTIONS, "solving").getWeight();
    client.json("stop", "solving");
    assertDoneWithASet("solving");
    assertThat(client.json("status", "solving").get("weight").asLong())
        .isGreaterThanOrEqualTo(before);

    submit("outside", reducesOn + " --external-only");
    Fixtures.awaitState(jobs, "outside", JobState.REDUCING);
    client.json("stop", "outside");
    assertThat(client.run("result", "outside", "--wait").err()).contains("no outside solver");

    submit("kernel", reducesOn + " --kernel-only");
    Fixtures.awaitState(jobs, "kernel", JobState.REDUCING);
    client.json("stop", "kernel");
    client.json("result", "kernel", "--wait", "--kernel", folder.resolve("k"));
    assertThat(folder.resolve("k")).isNotEmptyFile();

    assertThat(Fixtures.state(jobs, "cancelled")).isEqualTo(JobState.CANCELLED);
    for (String order : List.of("finish", "stop", "cancel")) {
      Outcome late = client.run(order, "solving").succeeded();
      assertThat(late.err()).contains("has already ended");
      for (JsonNode answer :
          List.of(late.json(), json(http.post("/api/jobs/solving/" + order, "")))) {
        assertThat(answer.get("ordered").asBoolean(true)).isFalse();
        assertThat(answer.get("state").asText()).isEqualTo("done");
      }
    }
  }

  @Test
  void theKernelThatIsFetchedIsTheSmallestOfBothTopics() throws Exception {
    Running http = ingest();
    submit("job", "--kernel-only --max-cycles=0");
    resources.own(ReducerWorker.start(bus));
    KernelRecord last = Fixtures.first(bus, Topic.KERNELS, "job");
    bus.publish(Topic.SNAPSHOTS, "job", KernelRecord.newBuilder(last).setKernel("same").build());
    assertThat(http.get("/api/jobs/job/kernel").headers().firstValue("Bellows-Kernel"))
        .contains(last.getKernel());

    bus.publish(
        Topic.SNAPSHOTS,
        "job",
        KernelRecord.newBuilder(last)
            .setKernel("smaller")
            .setGraph(new Payloads(bus, "job").write(Fixtures.PATH))
            .build());
    HttpResponse<String> smallest = http.get("/api/jobs/job/kernel");
    assertThat(smallest.headers().firstValue("Bellows-Kernel")).contains("smaller");
    assertThat(smallest.body()).startsWith("3 2 10");
    assertThat(http.get("/api/jobs/job/kernel?kernel=" + last.getKernel()).body())
        .startsWith(last.getGraph().getVertices() + " ");
  }

  @Test
  void aBatchIsDeletedOnceItsJobsHaveEndedAndTheDefaultsAreTheServices() throws Exception {
    Running http = ingest("--time-limit=1.5", "--preset=r5", "--solver=mine");
    JsonNode defaults = json(http.get("/api/defaults"));
    assertThat(defaults.toString())
        .startsWith("{\"time_limit\":1.5,\"preset\":\"r5\",\"solver\":\"mine\"");
    assertThat(defaults.get("solvers")).extracting(JsonNode::asText).contains("auto", "mine");
    assertThat(defaults.get("formats")).extracting(JsonNode::asText).contains("edge-list");

    String name = "a/b c%\u00e9?";
    String route = "/api/batches/" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
    client.run("submit", mesh, "--batch", name, "--seed", "1,2").succeeded();
    assertThat(client.run("stop", "--batch", name).succeeded().jsonLines()).hasSize(2);
    assertThat(http.delete(route))
        .returns(409, HttpResponse::statusCode)
        .matches(answer -> answer.body().contains("is still queued"));
    client.run("cancel", "--batch", name).succeeded();
    JsonNode deleted = json(http.delete(route));
    assertThat(deleted.get("batch").asText()).isEqualTo(name);
    assertThat(deleted.get("deleted").asInt()).isEqualTo(2);
    assertThat(http.delete(route).statusCode()).isEqualTo(404);
  }

  @Test
  void theStartOfAGeneratedIdStandsForItUnlessThatIsAnIdOrStartsSeveral() throws Exception {
    Path path = Files.writeString(folder.resolve("path"), Client.PATH);
    List<String> twins = List.of("0123abcd-0000-0000-0001", "0123abcd-0000-0000-0002");
    for (String job : List.of(twins.get(0), twins.get(1), "deadbeef-of-my-own")) {
      client.json("submit", path, "--job-id", job);
    }
    String job = client.json("submit", path, "--batch", "b").get("job").asText();
    String shown = job.substring(0, 8);
    client.run("cancel", "0123abcd").assertRefused(String.join(", ", twins));
    client.run("status", "deadbeef").assertRefused("there is no job");
    client.json("submit", path, "--job-id", "0123abcd");
    assertThat(client.json("status", "0123abcd").get("job").asText()).isEqualTo("0123abcd");
    assertThat(client.json("status", "--after", shown).get("job").asText()).isEqualTo("0123abcd");

    resources.own(ReducerWorker.start(bus));
    resources.own(SolverBridge.start(bus, ExternalSolvers.none()));
    resources.own(new Running(client, "monitor"));
    client.json("result", shown, "--wait", "--kernel", folder.resolve("kernel"));
    assertThat(client.run("watch", shown).succeeded().out()).contains(job);
    for (String command : List.of("status", "stop", "delete")) {
      assertThat(client.json(command, shown).get("job").asText()).isEqualTo(job);
    }
    client.run("status", shown).assertRefused("there is no job");
  }
}
