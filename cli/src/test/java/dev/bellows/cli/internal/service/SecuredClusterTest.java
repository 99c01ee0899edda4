package dev.bellows.cli.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.bellows.cli.Child;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.embedded.internal.EmbeddedCluster;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.testing.Fixtures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with TLS and SASL, and a registry behind a gate that wants credentials. */
public class SecuredClusterTest {
  private static final String SECRET = "Zq7hunter2";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"bellows\" password=\"%s\"";
  private static final Set<String> ADMITTED =
      Set.of(
          "Bearer " + SECRET,
          "Basic " + Base64.getEncoder().encodeToString(("me:" + SECRET).getBytes(UTF_8)));

  private static final Set<String> REFUSED = ConcurrentHashMap.newKeySet();

  @TempDir static Path folder;
  private static EmbeddedCluster cluster;
  private static HttpServer gate;
  private static volatile boolean registryDown;

  /** The requests for a schema that are refused although the registry answers all others. */
  private static final AtomicInteger HICCUPS = new AtomicInteger();

  private static Path graph;
  private static Client client;

  /** Stands for a serde from another library: made without arguments, and then configured. */
  public static final class OtherSerde implements Serializer<Object>, Deserializer<Object> {
    static final Set<String> USES = ConcurrentHashMap.newKeySet();
    private AvroSerde real;

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
      real = new AvroSerde(config);
    }

    @Override
    public byte[] serialize(String topic, Object value) {
      USES.add("write " + topic);
      return real.serialize(topic, value);
    }

    @Override
    public Object deserialize(String topic, byte[] data) {
      USES.add("read " + topic);
      return real.deserialize(topic, data);
    }

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() throws Exception {
    Path keys = folder.resolve("keys.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    try (Child child =
        Child.start(
            new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys.toString(),
                "-storepass",
                SECRET),
            folder)) {
      child.outcome().succeeded();
    }
    cluster =
        EmbeddedCluster.open(
            folder.resolve("data"),
            0,
            0,
            Map.of(
                "listener.security.protocol.map",
                "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "inter.broker.listener.name",
                "PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.plaintext.plain.sasl.jaas.config",
                LOGIN.formatted(SECRET) + " user_bellows=\"" + SECRET + "\";",
                "ssl.keystore.location",
                keys.toString(),
                "ssl.keystore.password",
                SECRET,
                "ssl.truststore.location",
                keys.toString(),
                "ssl.truststore.password",
                SECRET));
    gate = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    gate.createContext("/", SecuredClusterTest::forward);
    gate.start();

    Path config =
        Files.writeString(
            folder.resolve("bellows.properties"),
            """
        bootstrap-servers = %s
        registry-url = http://127.0.0.1:%s
        partitions = 1
        kafka.security.protocol = SASL_SSL
        kafka.sasl.mechanism = PLAIN
        kafka.sasl.jaas.config = %s;
        kafka.ssl.truststore.location = %s
        kafka.ssl.truststore.password = %s
        """
                .formatted(
                    cluster.bootstrapServers(),
                    gate.getAddress().getPort(),
                    LOGIN.formatted(SECRET),
                    keys,
                    SECRET));
    client = new Client(List.of("--config", config.toString()));
    graph = Files.writeString(folder.resolve("path.graph"), Client.PATH);
  }

  private static void forward(HttpExchange exchange) throws IOException {
    try (exchange) {
      boolean away =
          registryDown
              || (exchange.getRequestURI().getPath().startsWith("/schemas/ids/")
                  && HICCUPS.getAndUpdate(left -> Math.max(0, left - 1)) > 0);
      if (away
          || !ADMITTED.contains(
              String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")))) {
        REFUSED.add(exchange.getRequestURI().getPath());
        exchange.sendResponseHeaders(away ? 503 : 401, -1);
        return;
      }
      URLConnection registry =
          URI.create(cluster.registryUrl() + exchange.getRequestURI()).toURL().openConnection();
      if (exchange.getRequestMethod().equals("POST")) {
        registry.setDoOutput(true);
        registry.setRequestProperty("Content-Type", "application/json");
        exchange.getRequestBody().transferTo(registry.getOutputStream());
      }
      exchange.sendResponseHeaders(200, 0);
      registry.getInputStream().transferTo(exchange.getResponseBody());
    }
  }

  @AfterAll
  static void stop() throws IOException {
    gate.stop(0);
    cluster.close();
  }

  @Test
  void aReducerWorksThroughAllOfItAndLogsNoSecretEvenWhenDebugging() throws Exception {
    try (Child reducer =
        Child.bellows(
            folder,
            List.of("-Dorg.slf4j.simpleLogger.defaultLogLevel=debug"),
            "reducer",
            "--config",
            "bellows.properties",
            "--registry-user-info",
            "me:" + SECRET,
            "--http-token",
            SECRET)) {
      String job =
          client
              .json("submit", graph, "--kernel-only", "--registry-token", SECRET)
              .get("job")
              .asText();
      reducer.awaitText(reducer.out(), "ready");
      assertThat(
              client
                  .json("result", job, "--wait", "--registry-token", SECRET)
                  .get("offset")
                  .asLong())
          .isEqualTo(9);
      reducer.signal("TERM");
      String log = reducer.outcome().succeeded().err();
      assertThat(log.contains("sasl.jaas.config")).as("the log has the clients' settings").isTrue();
      assertThat(log.lines())
          .noneMatch(line -> line.contains(SECRET) || ADMITTED.stream().anyMatch(line::contains));
    }
  }

  @Test
  void runTakesTheSameSettings() throws IOException {
    JsonNode result =
        client.json(
            "run",
            graph,
            "--registry-user-info",
            "me:" + SECRET,
            "--topic-prefix",
            "own.",
            "--serializer",
            OtherSerde.class.getName());
    assertThat(result.get("weight").asLong()).isEqualTo(9);
    assertThat(OtherSerde.USES).contains("write own.graphs", "write own.solutions");

    Outcome refused =
        client.run(
            "run", graph, "--kafka", "sasl.jaas.config=" + LOGIN.formatted(SECRET + "x") + ";");
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.out() + refused.err())
        .contains("Authentication failed")
        .doesNotContain(SECRET);
  }

  @Test
  void wrongCredentialsAreNamedButNotRepeated() {
    assertFails(
        "Authentication failed",
        "--kafka",
        "sasl.jaas.config=" + LOGIN.formatted(SECRET + "x") + ";");
    assertFails(
        "cannot use Kafka",
        "--kafka",
        "sasl.jaas.config=Module required password=a " + SECRET + ";");
    assertFails("401", "--registry-token", SECRET + "x");
    assertFails("printable ASCII", "--registry-token", SECRET + "\nx");
    assertFails(
        "must not hold credentials",
        "--registry-url",
        "http://me:" + SECRET + "@127.0.0.1:" + gate.getAddress().getPort());
  }

  private static void assertFails(String message, String flag, String value) {
    Outcome outcome = client.run("status", flag, value);
    assertThat(outcome.exitCode()).isPositive();
    assertThat(outcome.err()).contains(message).doesNotContain(SECRET);
  }

  @Test
  void theSerdeIsChosenByClassName() throws IOException {
    String name = OtherSerde.class.getName();
    client.json(
        "submit", graph, "--job-id", "other", "--serializer", name, "--registry-token", SECRET);
    client.json("status", "other", "--deserializer", name, "--registry-token", SECRET);
    assertThat(OtherSerde.USES).contains("write bellows.graphs", "read bellows.graphs");
    client
        .run("status", "--serializer", "java.lang.String")
        .assertRefused("cannot use java.lang.String");
  }

  @Test
  void aRecordIsNotBlamedForWhatAnotherSerdeSuffersFromTheRegistry() throws IOException {
    client.json(
        "submit", graph, "--job-id", "hiccup", "--topic-prefix", "h.", "--registry-token", SECRET);
    Object[] status = {
      "status",
      "hiccup",
      "--topic-prefix",
      "h.",
      "--deserializer",
      OtherSerde.class.getName(),
      "--registry-token",
      SECRET
    };

    HICCUPS.set(1);
    assertThat(client.json(status).get("vertices").asInt()).isEqualTo(3);
    assertThat(HICCUPS).hasValue(0);

    HICCUPS.set(2);
    Outcome refused = client.run(status);
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.err()).contains("the deserializer refuses a sound record of h.graphs");
  }

  @Test
  void theMonitorUsesAllOfItAndLosesNothingWhileTheRegistryIsAway() throws Exception {
    String serde = OtherSerde.class.getName();
    String flags =
        "monitor --topic-prefix m. --registry-token "
            + SECRET
            + " --serializer "
            + serde
            + " --deserializer "
            + serde;
    try (Running monitor = new Running(client, (Object[]) flags.split(" ")).await("/ready", 200)) {
      REFUSED.clear();
      registryDown = true;
      client.json(
          "submit",
          graph,
          "--job-id",
          "late",
          "--topic-prefix",
          "m.",
          "--registry-url",
          cluster.registryUrl());
      Fixtures.eventually(
          () -> REFUSED,
          paths -> paths.stream().anyMatch(path -> path.startsWith("/schemas/ids/")));
      registryDown = false;
      assertThat(monitor.await("/api/status/late", 200).get("/api/status/late").body())
          .contains("\"vertices\":3");
      assertThat(OtherSerde.USES).contains("read m.graphs", "write m.status");
    } finally {
      registryDown = false;
    }
  }

  @Test
  void aServiceIsHealthyButNotReadyWhileTheRegistryIsAway() throws Exception {
    registryDown = true;
    try (Running ingest =
        new Running(client, "ingest", "--registry-token", SECRET).await("/health", 200)) {
      assertThat(ingest.get("/ready").statusCode()).isEqualTo(503);
      registryDown = false;
      ingest.await("/ready", 200);
      registryDown = true;
      ingest.await("/ready", 503).await("/health", 200);
      assertThat(ingest.post("/api/jobs", Client.PATH).body()).contains("schema registry");
    } finally {
      registryDown = false;
    }
  }
}
