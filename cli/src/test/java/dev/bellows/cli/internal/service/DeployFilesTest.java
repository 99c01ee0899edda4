package dev.bellows.cli.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.cli.internal.cluster.Settings;
import dev.bellows.http.internal.Access;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/** Gives the commands and settings of the deployment files to the real parser. Nothing is bound. */
class DeployFilesTest {
  private static final Path ROOT = Path.of(System.getProperty("bellows.root"));
  private static final List<String> SERVICES = List.of("ingest", "reducer", "bridge", "monitor");
  private static final Map<String, Integer> PUBLISHED =
      Map.of("ingest", IngestFlags.HTTP_PORT, "monitor", MonitorCommand.HTTP_PORT);

  private static List<JsonNode> yaml(String file) throws IOException {
    List<JsonNode> documents = new ArrayList<>();
    new Yaml()
        .loadAll(Files.readString(ROOT.resolve(file)))
        .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
    return documents;
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }

  private static Map<String, String> variables(JsonNode map) {
    return map.propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().textValue()));
  }

  /** Returns where the service would listen, and fails on a variable that it would not read. */
  private static InetSocketAddress accept(
      String service, JsonNode arguments, Map<String, String> environment) {
    ServiceCommand command = SettingsTest.parse(texts(arguments).toArray(String[]::new));
    assertThat(command.spec.name()).isEqualTo(service);
    assertThat(environment.keySet())
        .isSubsetOf(
            Settings.NAMES.stream()
                .filter(name -> command.spec.findOption("--" + name) != null)
                .map(Settings::variable)
                .toList());
    Access access = command.configure(environment);
    ClusterFlags cluster = (ClusterFlags) command.spec.mixins().get("cluster").userObject();
    assertThat(cluster.connection(command.settings, Map.of()).bootstrapServers())
        .startsWith("kafka:");
    return access.address();
  }

  @Test
  void composeStartsServicesThatFindEachOther() throws IOException {
    JsonNode services = yaml("docker-compose.yml").get(0).get("services");
    String listeners = services.at("/kafka/environment/KAFKA_ADVERTISED_LISTENERS").asText();
    int registryPort =
        URI.create(services.at("/registry/environment/SCHEMA_REGISTRY_LISTENERS").asText())
            .getPort();
    for (String name : SERVICES) {
      JsonNode service = services.get(name);
      Map<String, String> environment = variables(service.get("environment"));
      InetSocketAddress http = accept(name, service.get("command"), environment);

      assertThat(listeners).contains("://" + environment.get("BELLOWS_BOOTSTRAP_SERVERS") + ",");
      assertThat(environment)
          .containsEntry("BELLOWS_REGISTRY_URL", "http://registry:" + registryPort);
      assertThat(service.at("/healthcheck/test").toString())
          .contains("/" + http.getPort() + " ", "GET /ready ");
      assertThat(ROOT.resolve(service.at("/build/dockerfile").asText())).exists();
      // A published port would keep a worker from being scaled.
      assertThat(texts(service.path("ports")))
          .isEqualTo(
              PUBLISHED.containsKey(name)
                  ? List.of("127.0.0.1:" + PUBLISHED.get(name) + ":" + http.getPort())
                  : List.of());
      assertThat(http.getAddress().isAnyLocalAddress()).isTrue();
    }
    JsonNode inbox = services.at("/ingest/volumes/0");
    assertThat(ROOT.resolve(inbox.get("source").asText())).isDirectory();
    assertThat(inbox.at("/bind/create_host_path").asBoolean(true)).isFalse();
    assertThat(listeners).endsWith("://127.0.0.1:" + ClusterFlags.BROKER_PORT);
    assertThat(texts(services.at("/registry/ports")))
        .containsExactly("127.0.0.1:" + ClusterFlags.REGISTRY_PORT + ":" + registryPort);
  }

  @Test
  void manifestsProbeThePortThatIsServedAndSetLimits() throws IOException {
    Map<String, String> environment =
        new HashMap<>(variables(yaml("deploy/kubernetes/settings.yaml").get(0).get("data")));
    environment.put("BELLOWS_HTTP_TOKEN", "from the secret");
    for (String name : SERVICES) {
      JsonNode container =
          yaml("deploy/kubernetes/" + name + ".yaml").get(0).at("/spec/template/spec/containers/0");
      InetSocketAddress http = accept(name, container.get("args"), environment);

      assertThat(http.getAddress().isAnyLocalAddress()).isTrue();
      assertThat(container.at("/ports/0/containerPort").asInt()).isEqualTo(http.getPort());
      assertThat(container.findValues("httpGet"))
          .allMatch(probe -> probe.get("port").equals(container.at("/ports/0/name")))
          .extracting(probe -> probe.get("path").asText())
          .containsExactly("/health", "/health", "/ready");
      assertThat(variables(container.at("/resources/limits"))).containsKeys("cpu", "memory");
    }
  }

  @Test
  void theImageIsBuiltFromEveryModuleAndRunsAsAUser() throws IOException {
    String dockerfile = Files.readString(ROOT.resolve("deploy/Dockerfile"));
    assertThat(dockerfile.substring(dockerfile.lastIndexOf("\nFROM ")))
        .containsPattern("\nUSER [1-9]")
        .contains("/cli/target/bellows.jar");
    assertThat(Files.readAllLines(ROOT.resolve("deploy/Dockerfile.dockerignore")))
        .containsAll(
            Pattern.compile("<module>([^</]+)")
                .matcher(Files.readString(ROOT.resolve("pom.xml")))
                .results()
                .map(module -> "!" + module.group(1))
                .toList());
  }
}
