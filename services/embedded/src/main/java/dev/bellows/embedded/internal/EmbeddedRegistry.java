package dev.bellows.embedded.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The part of Confluent's schema registry API that Avro serializers use, on loopback. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final int MAX_BODY_BYTES = 1 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern BY_ID = Pattern.compile("GET /schemas/ids/(-?\\d{1,10})");
  private static final Pattern BY_SUBJECT =
      Pattern.compile("(GET|POST) /subjects/([^/]+)(/versions(?:/([^/]+))?)?");

  private final SchemaStore store;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  private EmbeddedRegistry(int port, @Nullable Path file) throws IOException {
    store = new SchemaStore(file);
    try {
      server = HttpServer.create(new InetSocketAddress(EmbeddedBroker.loopback(), port), 0);
    } catch (BindException e) {
      throw new IOException(
          "the registry cannot listen on port " + port + ": " + e.getMessage(), e);
    }
  }

  /** Starts an empty registry on {@code port}, or on a free one for 0. */
  public static EmbeddedRegistry start(int port) throws IOException {
    return start(port, null);
  }

  /** Starts a registry that keeps its schemas in {@code file}, or in memory for null. */
  static EmbeddedRegistry start(int port, @Nullable Path file) throws IOException {
    EmbeddedRegistry registry = new EmbeddedRegistry(port, file);
    registry.server.createContext("/", registry::serve);
    registry.server.setExecutor(registry.threads);
    registry.server.start();
    return registry;
  }

  public String url() {
    return "http://" + EmbeddedBroker.HOST + ":" + server.getAddress().getPort();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      int status = 200;
      Object answer;
      try {
        answer = route(exchange);
      } catch (RegistryException e) {
        status = e.status();
        answer = Map.of("error_code", e.code(), "message", String.valueOf(e.getMessage()));
      }
      byte[] body = JSON.writeValueAsBytes(answer);
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private Object route(HttpExchange exchange) throws IOException, RegistryException {
    String request = exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
    if (request.equals("GET /subjects")) {
      return store.subjects();
    }
    if (request.equals("GET /schemas/types")) {
      return List.of("AVRO");
    }
    Matcher byId = BY_ID.matcher(request);
    if (byId.matches()) {
      long id = Long.parseLong(byId.group(1));
      return Map.of("schema", store.schema(id == (int) id ? (int) id : 0).toString());
    }
    Matcher bySubject = BY_SUBJECT.matcher(request);
    if (bySubject.matches()) {
      boolean post = bySubject.group(1).equals("POST");
      String subject = bySubject.group(2);
      boolean versions = bySubject.group(3) != null;
      String version = bySubject.group(4);
      if (post && version == null) {
        return versions
            ? store.register(subject, schemaIn(exchange))
            : store.lookUp(subject, schemaIn(exchange));
      }
      if (!post && versions) {
        return version == null
            ? store.versions(subject).stream().map(SchemaStore.Version::version).toList()
            : store.version(subject, version);
      }
    }
    throw new RegistryException(404, "No such route: " + request);
  }

  private static String schemaIn(HttpExchange exchange) throws IOException, RegistryException {
    // A web page cannot send a JSON type to another origin without that origin's consent.
    String type = exchange.getRequestHeaders().getFirst("Content-Type");
    if (type == null || !type.matches("application/([\\w.]+\\+)?json\\s*(;.*)?")) {
      throw new RegistryException(415, "The content type must be JSON");
    }
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new RegistryException(413, "The request is larger than " + MAX_BODY_BYTES + " bytes");
    }
    JsonNode request;
    try {
      request = JSON.readTree(body);
    } catch (JsonProcessingException e) {
      throw new RegistryException(400, "The request is not JSON: " + e.getOriginalMessage());
    }
    if (!request.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new RegistryException(42201, "Only Avro schemas are supported");
    }
    return request.path("schema").asText("");
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
