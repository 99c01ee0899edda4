package dev.bellows.cli.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.embedded.internal.EmbeddedCluster;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.Permission;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.ByHand;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.reducer.internal.ReducerWorker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.AlterConfigPolicy;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A broker with ACLs, and with the limits that hosted clusters put on new topics. */
@Timeout(180)
public class ManagedClusterTest {
  @RegisterExtension final Resources test = new Resources();
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%1$s\" password=\"%1$s\"";
  @TempDir static Path folder;
  private static EmbeddedCluster cluster;
  private static Admin admin;
  private static Path graph;

  /**
   * Limits {@code segment.bytes} as Confluent Cloud does, or for some topics forbids what MSK
   * Serverless does.
   */
  public static final class Policy implements CreateTopicPolicy, AlterConfigPolicy {
    @Override
    public void validate(CreateTopicPolicy.RequestMetadata request) {
      validate(request.topic(), request.configs());
    }

    @Override
    public void validate(AlterConfigPolicy.RequestMetadata request) {
      validate(request.resource().name(), request.configs());
    }

    private static void validate(String topic, Map<String, String> settings) {
      settings.forEach(
          (name, value) -> {
            boolean refused =
                topic.startsWith("serverless.")
                    ? name.startsWith("segment.") || name.endsWith(".compaction.lag.ms")
                    : topic.startsWith("cloud.")
                        && name.equals("segment.bytes")
                        && Long.parseLong(value) < 52_428_800;
            if (refused) {
              throw new PolicyViolationException(name + " is not allowed");
            }
          });
    }

    @Override
    public void configure(Map<String, ?> config) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() throws IOException {
    String users =
        Stream.concat(
                Stream.of("admin", "revoked", "plain"), Stream.of(Role.values()).map(Role::label))
            .map(" user_%1$s=\"%1$s\""::formatted)
            .collect(Collectors.joining());
    cluster =
        EmbeddedCluster.open(
            folder.resolve("data"),
            0,
            0,
            Map.of(
                "listener.security.protocol.map",
                "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "inter.broker.listener.name",
                "PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.plaintext.plain.sasl.jaas.config",
                LOGIN.formatted("admin") + users + ";",
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:admin;User:ANONYMOUS",
                "alter.config.policy.class.name",
                Policy.class.getName(),
                "create.topic.policy.class.name",
                Policy.class.getName()));
    Map<String, Object> config = new HashMap<>(login("admin"));
    config.put("bootstrap.servers", cluster.bootstrapServers());
    admin = Admin.create(config);
    graph = Files.writeString(folder.resolve("path.graph"), Client.PATH);
  }

  @AfterAll
  static void stop() throws IOException {
    admin.close();
    cluster.close();
  }

  private static Map<String, String> login(String user) {
    return Map.of(
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        LOGIN.formatted(user) + ";");
  }

  private static Connection connection(String prefix, String user) {
    return new Connection(
        cluster.bootstrapServers(), cluster.registryUrl(), prefix, 1, login(user));
  }

  private static Client client(String prefix, String user) {
    List<String> flags = new ArrayList<>(Client.of(connection(prefix, user)).flags());
    login(user).forEach((name, value) -> flags.add("--kafka=" + name + "=" + value));
    if (!user.equals("admin")) {
      flags.add("--kafka=auto.register.schemas=false");
    }
    return new Client(flags);
  }

  private static AclBinding acl(String user, Permission permission) {
    return new AclBinding(
        new ResourcePattern(permission.type(), permission.name(), PatternType.LITERAL),
        new AccessControlEntry(
            "User:" + user, "*", permission.operation(), AclPermissionType.ALLOW));
  }

  private static void grant(String user, List<Permission> permissions) throws Exception {
    List<AclBinding> acls = permissions.stream().map(permission -> acl(user, permission)).toList();
    admin.createAcls(acls).all().get();
    // The controller answers before the broker has heard of them.
    Fixtures.eventually(
        () -> admin.describeAcls(AclBindingFilter.ANY).values().get(),
        known -> known.containsAll(acls));
  }

  private static String setting(String topic, String name) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    ConfigEntry entry =
        admin.describeConfigs(List.of(resource)).all().get().get(resource).get(name);
    return entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG ? entry.value() : null;
  }

  @Test
  void topicsAreMadeWithoutTheSettingsThatAreRefusedAndWithThoseThatAreAskedFor() throws Exception {
    client("cloud.", "admin")
        .run(
            "doctor",
            "--create",
            "--replication-factor=1",
            "--topic-config=min.insync.replicas=1, monitor-facts-changelog:segment.bytes=60000000")
        .succeeded();
    assertThat(setting("cloud.status", "segment.bytes")).isNull();
    assertThat(setting("cloud.status", "segment.ms")).isNotNull();
    assertThat(setting("cloud.monitor-events-repartition", "min.insync.replicas")).isEqualTo("1");
    assertThat(setting("cloud.monitor-facts-changelog", "segment.bytes")).isEqualTo("60000000");
    assertThat(client("few.", "admin").run("submit", graph, "--replication-factor=3").err())
        .contains("cannot create the topic few.", "replication-factor");
  }

  @Test
  void theFleetWorksWithExactlyTheDocumentedAclsOnAClusterThatForbidsMostSettings()
      throws Exception {
    String prefix = "serverless.";
    client(prefix, "admin").run("doctor", "--create").succeeded();
    Bus bus = test.own(Bus.open(connection(prefix, "admin")));
    assertThat(setting(prefix + "graphs", "cleanup.policy")).isEqualTo("compact");
    assertThat(setting(prefix + "graphs", "min.compaction.lag.ms")).isNull();
    Outcome denied = client(prefix, "reducer").run("doctor", "reducer");
    assertThat(denied.exitCode()).isEqualTo(1);
    assertThat(denied.out())
        .contains(
            "not allowed to Write the topic serverless.kernels",
            "--operation Read --group serverless.graphs.workers");
    for (Role role : Role.values()) {
      List<Permission> documented = documented(prefix, role);
      assertThat(documented)
          .as(role.label())
          .containsExactlyInAnyOrderElementsOf(role.permissions(bus));
      grant(role.label(), documented);
    }
    Map<Role, Running> services = new EnumMap<>(Role.class);
    Path inbox = Files.createDirectory(folder.resolve("inbox"));
    Files.copy(graph, inbox.resolve("watched"));
    for (Role role : List.of(Role.REDUCER, Role.BRIDGE, Role.MONITOR)) {
      services.put(role, test.own(new Running(client(prefix, role.label()), role.label())));
    }
    services.put(
        Role.INGEST,
        test.own(
            new Running(client(prefix, "ingest"), "ingest", "--watch", inbox, "--watch-quiet=0")));
    Client user = client(prefix, "client");
    Client reader = client(prefix, "reader");
    Path mesh = folder.resolve("mesh.graph");
    GraphFiles.writeMetis(Fixtures.mesh(60), mesh);
    user.json("submit", mesh, "--job-id=mesh", "--max-cycles=0", "--time-limit=1");
    user.json(
        "submit",
        mesh,
        "--job-id=unanswered",
        "--max-cycles=0",
        "--time-limit=1",
        "--external-only");
    reader.json("result", "mesh", "--wait", "--output", folder.resolve("mesh.sol"));
    assertThat(reader.run("result", "unanswered", "--wait").err()).contains("no outside solver");
    assertThat(reader.run("watch", "mesh").succeeded().out()).contains("done");
    Fixtures.eventually(
        () -> services.get(Role.INGEST).get("/api/jobs").body(),
        body -> body.contains("\"weight\":9,"));
    assertThat(reader.run("delete", "mesh").err())
        .contains("not allowed to Write the topic serverless.claims");
    user.json("delete", "mesh");
    for (Role role : List.of(Role.REDUCER, Role.BRIDGE)) {
      try (Bus own = Bus.connect(connection(prefix, role.label()))) {
        Indexer.index(own, 0);
        if (role == Role.BRIDGE) {
          Retention.sweep(own, Duration.ZERO);
        }
      }
    }
    assertThat(reader.run("status").succeeded().out()).isEmpty();
    services.values().forEach(service -> service.await("/ready", 200));
    for (Role role : Role.values()) {
      // A reader is not shown the settings of topics.
      assertThat(client(prefix, role.label()).run("doctor", role.label()).succeeded().jsonLines())
          .hasSize(role == Role.READER ? 0 : 1)
          .allMatch(warning -> warning.get("problem").asText().contains("max.compaction.lag.ms"));
    }
  }

  @Test
  void whoMayNotMendATopicWithTheBrokersDefaultsWritesNoJobToIt() throws Exception {
    String prefix = "cloud.bare.";
    Client operator = client(prefix, "admin");
    Bus bus = test.own(Bus.connect(connection(prefix, "admin")));
    grant("plain", Role.INGEST.permissions(bus));
    Bus ingest = test.own(Bus.connect(connection(prefix, "plain")));
    SetupCheck.require(ingest, Role.INGEST);
    List<String> lost = List.of(prefix + "graphs", prefix + "status");
    ByHand.deleteTopics(admin, lost);
    for (String name : lost) {
      ByHand.createTopic(admin, name, Map.of());
    }

    assertThatThrownBy(() -> SetupCheck.require(ingest, Role.INGEST))
        .hasMessageContaining("graphs has cleanup.policy=delete");
    JobClient client = test.own(new JobClient(ingest));
    assertThatThrownBy(
            () -> client.submitNew("early", "path", Fixtures.PATH, Fixtures.endless().build()))
        .hasMessageContainingAll(prefix + "graphs", "doctor --create");

    operator.run("doctor", "reader", "--create").succeeded();
    Fixtures.eventually(() -> setting(prefix + "status", "segment.ms") != null, set -> set);
    assertThat(setting(prefix + "status", "segment.bytes")).isNull();
    client.submitNew("late", "path", Fixtures.PATH, Fixtures.endless().build());
    assertThat(Fixtures.liveKeys(bus, Topic.GRAPHS)).containsExactly("late");
  }

  /**
   * Reads the manual's table, whose rows are an operation, resources, and the roles that need them.
   */
  private static List<Permission> documented(String prefix, Role role) throws IOException {
    List<Permission> permissions = new ArrayList<>();
    for (String line :
        Files.readAllLines(Path.of(System.getProperty("bellows.root"), "docs/clusters.md"))) {
      Matcher row =
          Pattern.compile("\\| ([\\w, ]+) \\| (topic|group) \\| (`.*`) \\| (.*) \\|").matcher(line);
      if (row.matches()
          && (row.group(4).equals("all") || row.group(4).contains("`" + role.label() + "`"))) {
        for (String operation : row.group(1).split(", ", -1)) {
          for (String name : row.group(3).replace("`", "").split(", ", -1)) {
            permissions.add(
                new Permission(
                    AclOperation.fromString(operation.replace("Configs", "_Configs")),
                    ResourceType.fromString(row.group(2)),
                    prefix + name));
          }
        }
      }
    }
    return permissions;
  }

  @Test
  void aWorkerThatLosesAPermissionReleasesItsJobTurnsUnreadyAndGoesOnWhenItIsBack()
      throws Exception {
    String prefix = "revoked.";
    Client user = client(prefix, "admin");
    user.run("doctor", "--create").succeeded();
    Bus bus = test.own(Bus.open(connection(prefix, "admin")));
    grant("revoked", Role.REDUCER.permissions(bus));
    Running reducer =
        test.own(new Running(client(prefix, "revoked"), "reducer")).await("/ready", 200);
    Permission write = Permission.topic(AclOperation.WRITE, prefix + "kernels");
    admin.deleteAcls(List.of(acl("revoked", write).toFilter())).all().get();
    Fixtures.eventually(
        () -> client(prefix, "revoked").run("doctor", "reducer").exitCode(), code -> code == 1);
    for (String job : List.of("a", "b")) {
      user.json("submit", graph, "--kernel-only", "--job-id", job);
    }
    assertThat(reducer.await("/ready", 503).get("/why").body())
        .contains("not allowed to Write the topic revoked.kernels");
    try (Bus late = Bus.connect(connection(prefix, "revoked"))) {
      assertThatThrownBy(() -> ReducerWorker.start(late))
          .hasMessageContaining("--operation Write --topic revoked.kernels");
    }
    grant("revoked", List.of(write));
    for (String job : List.of("a", "b")) {
      assertThat(user.json("result", job, "--wait").get("offset").asInt()).isEqualTo(9);
    }
    reducer.await("/ready", 200);
    assertThat(Fixtures.liveKeys(bus, Topic.DEAD_LETTERS)).isEmpty();
  }
}
