package dev.bellows.messaging.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One HTTP request, and the means to answer it. */
public final class Request {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpExchange exchange;
  private final List<String> pathValues;

  Request(HttpExchange exchange, List<String> pathValues) {
    this.exchange = exchange;
    this.pathValues = pathValues;
  }

  /** Returns what a group of the route's pattern has matched, counted from 0. */
  public String pathValue(int index) {
    return pathValues.get(index);
  }

  /** Returns the query's values by name. A name without a value has the empty one. */
  public Map<String, List<String>> query() {
    Map<String, List<String>> query = new LinkedHashMap<>();
    for (String pair :
        Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
      if (!pair.isEmpty()) {
        String[] parts = pair.split("=", 2);
        query
            .computeIfAbsent(URLDecoder.decode(parts[0], UTF_8), name -> new ArrayList<>())
            .add(parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return query;
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(exchange.getRequestHeaders().getFirst(name));
  }

  public InputStream body() {
    return exchange.getRequestBody();
  }

  /** Answers with {@code value} as one line of JSON. */
  public void answer(int status, Object value) throws IOException {
    answer(status, "application/json", (JSON.writeValueAsString(value) + "\n").getBytes(UTF_8));
  }

  public void answer(int status, String type, byte[] body) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cache-Control", "no-store");
    if (status == 401) {
      headers.set("WWW-Authenticate", "Bearer");
    }
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
    exchange.getResponseBody().flush();
  }
}
