package dev.bellows.messaging.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** The few calls of Confluent's schema registry API that the serde needs. Thread-safe. */
public final class RegistryClient {
  public static final String URL_PROPERTY = "schema.registry.url";
  public static final String AUTO_REGISTER = "auto.register.schemas";

  /** A fleet shares the registry's rate limit with all other users of its cluster. */
  private static final Duration PING_INTERVAL = Duration.ofSeconds(10);

  private final RegistryHttp http;
  private final boolean registers;
  private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
  private volatile long answeredAt = System.nanoTime() - PING_INTERVAL.toNanos();

  private record Registration(String subject, Schema schema) {}

  public RegistryClient(Map<String, ?> config) {
    http = new RegistryHttp(String.valueOf(config.get(URL_PROPERTY)), config);
    registers = !String.valueOf(config.get(AUTO_REGISTER)).strip().equalsIgnoreCase("false");
  }

  /** Returns the URLs of a list with commas. */
  public static List<String> split(String urls) {
    return Stream.of(urls.split(",", -1)).map(url -> url.strip().replaceAll("/+$", "")).toList();
  }

  public boolean registers() {
    return registers;
  }

  /**
   * Returns the id of {@code schema} under {@code subject}, and registers it if that is allowed.
   */
  public int id(String subject, Schema schema) throws IOException {
    Registration registration = new Registration(subject, schema);
    Integer id = ids.get(registration);
    if (id == null) {
      id = registers ? register(subject, schema) : lookUp(subject, schema);
      ids.put(registration, id);
    }
    return id;
  }

  /** Registers {@code schema} whatever the properties say, and returns its id. */
  public int register(String subject, Schema schema) throws IOException {
    RegistryHttp.Answer answer =
        call(path(subject) + "/versions", Map.of("schema", portable(schema)));
    if (!answer.ok()) {
      throw new MisconfiguredException(
          http + " refuses the schema of " + subject + " with " + answer.reason());
    }
    return answer.json().required("id").asInt();
  }

  /**
   * The registry does not find a schema by its whole text if it was given in parts that refer to
   * each other.
   */
  private int lookUp(String subject, Schema schema) throws IOException {
    RegistryHttp.Answer whole = call(path(subject), Map.of("schema", portable(schema)));
    if (whole.ok()) {
      return whole.json().required("id").asInt();
    }
    RegistryHttp.Answer versions = call(path(subject) + "/versions", null);
    for (int i = versions.ok() ? versions.json().size() - 1 : -1; i >= 0; i--) {
      JsonNode version = get(path(subject) + "/versions/" + versions.json().get(i).asInt());
      if (SchemaNormalization.toParsingForm(parse(version))
          .equals(SchemaNormalization.toParsingForm(schema))) {
        return version.required("id").asInt();
      }
    }
    throw new MisconfiguredException(
        "%s lacks this version's %s under the subject %s, and %s is false; 'bellows doctor --create' registers it"
            .formatted(http, schema.getName(), subject, AUTO_REGISTER));
  }

  Schema schema(int id) throws IOException {
    Schema schema = schemas.get(id);
    if (schema == null) {
      schema = parse(get("/schemas/ids/" + id));
      schemas.put(id, schema);
    }
    return schema;
  }

  private Schema parse(JsonNode registered) throws IOException {
    return parse(registered, new Schema.Parser(), new HashSet<>());
  }

  private Schema parse(JsonNode registered, Schema.Parser parser, Set<String> known)
      throws IOException {
    for (JsonNode reference : registered.path("references")) {
      if (known.add(reference.path("name").asText())) {
        parse(
            get(
                path(reference.path("subject").asText())
                    + "/versions/"
                    + reference.path("version").asInt()),
            parser,
            known);
      }
    }
    try {
      return parser.parse(registered.path("schema").asText());
    } catch (RuntimeException e) {
      throw new IOException(http + " holds a schema that is not Avro: " + e.getMessage(), e);
    }
  }

  /** Fails unless the registry answers, or has a moment ago. */
  public void ping() throws IOException {
    if (System.nanoTime() - answeredAt >= PING_INTERVAL.toNanos()) {
      pingNow();
    }
  }

  /** Asks for what costs a registry least. One that lacks the route says so, which will do. */
  void pingNow() throws IOException {
    call("/schemas/types", null);
  }

  private JsonNode get(String path) throws IOException {
    RegistryHttp.Answer answer = call(path, null);
    if (!answer.ok()) {
      throw new IOException(http + " answered " + path + " with " + answer.reason());
    }
    return answer.json();
  }

  private RegistryHttp.Answer call(String path, @Nullable Object body) throws IOException {
    try {
      RegistryHttp.Answer answer = http.call(path, body);
      answeredAt = System.nanoTime();
      return answer;
    } catch (UnavailableException e) {
      answeredAt = System.nanoTime() - PING_INTERVAL.toNanos();
      throw e;
    }
  }

  private static String path(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }

  /**
   * Drops the hints that the Java code generator adds. A registry would take them for a different
   * schema than the one that clients in other languages read from the .avsc files.
   */
  private static String portable(Schema schema) {
    String hint = ",\"avro.java.string\":\"String\"";
    return schema
        .toString()
        .replace("{\"type\":\"string\"" + hint + "}", "\"string\"")
        .replace(hint, "");
  }

  @Override
  public String toString() {
    return http.toString();
  }
}
