package dev.bellows.http.internal;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.bellows.core.BadInputException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one HTTP port of a process: health, readiness, metrics, and the routes that its services add.
 */
public final class HttpService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpService.class);
  private static final Duration LINGER = Duration.ofSeconds(2);

  static {
    // Otherwise each answer on a kept connection waits 40 ms for a delayed acknowledgement.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final Access access;
  private final Predicate<Exception> isOutage;
  private final HttpServer server;
  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final MetricsRoute metrics;
  private volatile @Nullable String notReady = "starting";

  /** Answers a request, or throws what is wrong with it. */
  public interface Handler {
    void handle(Request request) throws IOException;
  }

  /** Who may use a route, and when. */
  public enum Guard {
    /** Those whom {@link Access} admits, while the process is ready. */
    READY,
    /** Those whom {@link Access} admits, even while the cluster is away. */
    ADMITTED,
    /** Anyone, at any time. For what holds no data, such as the page that asks for the token. */
    OPEN
  }

  private record Route(String method, Pattern path, Guard guard, Handler handler) {}

  private HttpService(Access access, Predicate<Exception> isOutage) throws IOException {
    this.access = access;
    this.isOutage = isOutage;
    try {
      server = HttpServer.create(access.address(), 0);
    } catch (BindException e) {
      throw new IOException(
          "HTTP cannot listen on port " + access.address().getPort() + ": " + e.getMessage(), e);
    }
    metrics = new MetricsRoute();
  }

  /** Starts to listen, as healthy but not ready. A failure that {@code isOutage} is a 503. */
  public static HttpService start(Access access, Predicate<Exception> isOutage) throws IOException {
    HttpService service = new HttpService(access, isOutage);
    service.route("GET", "/metrics", Guard.ADMITTED, service.metrics);
    Gauge.builder("bellows.ready", () -> service.notReady == null ? 1 : 0)
        .description("Whether the process can do its work")
        .register(service.meters());
    service.server.createContext("/", service::serve);
    service.server.setExecutor(service.threads);
    service.server.start();
    return service;
  }

  /** Returns the meters that {@code /metrics} shows. */
  public MeterRegistry meters() {
    return metrics.meters();
  }

  public String url() {
    String host = access.address().getHostString();
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + server.getAddress().getPort();
  }

  /** Adds a route, whose {@code path} is a regular expression. */
  public void route(String method, String path, Handler handler) {
    route(method, path, Guard.READY, handler);
  }

  public void route(String method, String path, Guard guard, Handler handler) {
    routes.add(new Route(method, Pattern.compile(path), guard, handler));
  }

  /** Says why the process cannot work at present, or with null that it can. */
  public void notReady(@Nullable String reason) {
    notReady = reason;
  }

  /** Returns why the process cannot work at present, or null if it can. */
  public @Nullable String whyNotReady() {
    return notReady;
  }

  private void serve(HttpExchange exchange) throws IOException {
    Timer.Sample time = Timer.start(meters());
    try {
      dispatch(exchange);
    } catch (IOException | RuntimeException e) {
      if (exchange.getResponseCode() != -1) {
        // Too late for a status. The server drops the connection, so a part cannot pass for whole.
        throw e;
      }
      int status = statusOf(e);
      if (status == 500) {
        LOG.error("A request has failed", e);
      }
      new Request(exchange, List.of())
          .answer(status, Map.of("error", String.valueOf(e.getMessage())));
      linger(exchange.getRequestBody());
    } finally {
      time.stop(
          Timer.builder("bellows.http.requests")
              .description("Requests that have been answered")
              .tag("route", routeLabel(exchange.getRequestURI().getPath()))
              .tag("status", Integer.toString(exchange.getResponseCode()))
              .register(meters()));
    }
    exchange.close();
  }

  /** Never the path itself, which would make a series for each job. */
  private String routeLabel(String path) {
    return routes.stream()
        .map(Route::path)
        .filter(pattern -> pattern.matcher(path).matches())
        .map(pattern -> pattern.pattern().replace("([^/]+)", "{job}").replaceAll("\\\\[QE]?", ""))
        .findFirst()
        .orElse("other");
  }

  /** Closing on unread bytes resets the connection, and the sender might never see the answer. */
  private static void linger(InputStream body) throws IOException {
    long deadline = System.nanoTime() + LINGER.toNanos();
    byte[] discarded = new byte[1 << 16];
    int count = 0;
    while (count >= 0 && System.nanoTime() - deadline < 0) {
      count = body.read(discarded);
    }
  }

  private int statusOf(Exception failure) {
    if (failure instanceof HttpRefusal refusal) {
      return refusal.status();
    }
    if (failure instanceof BadInputException || failure instanceof IllegalArgumentException) {
      return 400;
    }
    return isOutage.test(failure) ? 503 : 500;
  }

  private void dispatch(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    // Probes carry no token, so they are told no reason.
    if (path.equals("/health") || path.equals("/ready")) {
      boolean ok = notReady == null || path.equals("/health");
      new Request(exchange, List.of())
          .answer(ok ? 200 : 503, Map.of("status", ok ? "ok" : "not ready"));
      return;
    }
    List<String> allowed = new ArrayList<>();
    for (Route route : routes) {
      Matcher match = route.path().matcher(path);
      if (match.matches()) {
        if (route.method().equals(exchange.getRequestMethod())) {
          admit(exchange, route.guard());
          List<String> values =
              IntStream.rangeClosed(1, match.groupCount()).mapToObj(match::group).toList();
          route.handler().handle(new Request(exchange, values));
          return;
        }
        allowed.add(route.method());
      }
    }
    admit(exchange, Guard.READY);
    if (allowed.isEmpty()) {
      throw new HttpRefusal(404, "no such route: " + path);
    }
    exchange.getResponseHeaders().set("Allow", String.join(", ", allowed));
    throw new HttpRefusal(405, path + " takes " + String.join(" or ", allowed));
  }

  private void admit(HttpExchange exchange, Guard guard) throws HttpRefusal {
    if (guard != Guard.OPEN) {
      access.check(exchange.getRequestMethod(), exchange.getRequestHeaders());
    }
    String reason = notReady;
    if (guard == Guard.READY && reason != null) {
      throw new HttpRefusal(503, reason);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    metrics.close();
  }
}
