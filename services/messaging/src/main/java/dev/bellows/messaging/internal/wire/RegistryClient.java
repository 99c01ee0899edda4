package dev.bellows.messaging.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The few calls of Confluent's schema registry API that the serde needs. Thread-safe. */
public final class RegistryClient {
  public static final String URL_PROPERTY = "schema.registry.url";

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String url;
  private final @Nullable String authorization;
  private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();

  private record Registration(String subject, Schema schema) {}

  public RegistryClient(Map<String, ?> config) {
    url = String.valueOf(config.get(URL_PROPERTY)).replaceAll("/+$", "");
    authorization = authorization(config);
  }

  /** The properties have Confluent's names, so that its serde finds them too. */
  private static @Nullable String authorization(Map<String, ?> config) {
    Object userInfo = config.get("basic.auth.user.info");
    Object token = config.get("bearer.auth.token");
    if (userInfo != null && token != null) {
      throw new KafkaException("the registry takes a user and password or a token, not both");
    }
    if (userInfo != null) {
      return "Basic " + Base64.getEncoder().encodeToString(userInfo.toString().getBytes(UTF_8));
    }
    if (token != null && !token.toString().strip().matches("[!-~]+")) {
      // The HTTP client would refuse it too, but quote it.
      throw new KafkaException("the registry token must be one word of printable ASCII");
    }
    return token == null ? null : "Bearer " + token.toString().strip();
  }

  /** Returns the id of {@code schema}, and registers it under {@code subject} if it is new. */
  public int register(String subject, Schema schema) throws IOException {
    Registration registration = new Registration(subject, schema);
    Integer id = ids.get(registration);
    if (id == null) {
      byte[] body = JSON.writeValueAsBytes(Map.of("schema", portable(schema)));
      id =
          call("/subjects/" + URLEncoder.encode(subject, UTF_8) + "/versions", body)
              .required("id")
              .asInt();
      ids.put(registration, id);
    }
    return id;
  }

  Schema schema(int id) throws IOException {
    Schema schema = schemas.get(id);
    if (schema == null) {
      schema =
          new Schema.Parser().parse(call("/schemas/ids/" + id, null).required("schema").asText());
      schemas.put(id, schema);
    }
    return schema;
  }

  public void ping() throws IOException {
    call("/subjects", null);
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

  private JsonNode call(String path, byte @Nullable [] body) throws IOException {
    int status;
    byte[] answer;
    try {
      HttpURLConnection http = (HttpURLConnection) URI.create(url + path).toURL().openConnection();
      http.setConnectTimeout(TIMEOUT_MILLIS);
      http.setReadTimeout(TIMEOUT_MILLIS);
      http.setRequestProperty("Accept", MEDIA_TYPE);
      if (authorization != null) {
        http.setInstanceFollowRedirects(false);
        http.setRequestProperty("Authorization", authorization);
      }
      if (body != null) {
        http.setRequestProperty("Content-Type", MEDIA_TYPE);
        http.setDoOutput(true);
        try (OutputStream out = http.getOutputStream()) {
          out.write(body);
        }
      }
      status = http.getResponseCode();
      try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
        answer = in == null ? new byte[0] : in.readAllBytes();
      }
    } catch (IOException e) {
      throw new UnavailableException(
          "cannot reach the schema registry at " + url + ": " + e.getMessage(), e);
    }
    String answered = "the schema registry at " + url + " answered " + path + " with ";
    if (status == 401 || status == 403) {
      // Without the answer's text, which may repeat the credentials.
      throw new UnavailableException(answered + status + ": the credentials are missing or wrong");
    }
    JsonNode json;
    try {
      json = JSON.readTree(answer);
    } catch (JsonProcessingException e) {
      throw new UnavailableException(answered + status + " and no JSON", e);
    }
    if (status == HttpURLConnection.HTTP_OK) {
      return json;
    }
    String refusal = answered + status + ": " + json.path("message").asText("no reason given");
    // Only these statuses are about the schema. Any other says nothing against the job at hand.
    throw status == 404 || status == 409 || status == 422
        ? new IOException(refusal)
        : new UnavailableException(refusal);
  }
}
