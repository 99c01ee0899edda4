package dev.bellows.http.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.bellows.core.BadInputException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.BindException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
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
  private static final int MAX_UPLOADS = 32;

  /** The end of a route's path that is user text, and so may hold any character. */
  public static final String NAME = "([\\s\\S]+)";

  /** The server reads a request's head on the thread that then serves it. */
  private static final ThreadLocal<Watchdog.Alarm> HEAD_ALARM = new ThreadLocal<>();

  static {
    // Otherwise each answer on a kept connection waits 40 ms for a delayed acknowledgement.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final Access access;
  private final Predicate<Exception> isOutage;
  private final HttpServer server;
  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Waits waits;
  private final Watchdog watchdog;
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
    /** The same, for a route that changes nothing although it is no GET. */
    READING,
    /** Those whom {@link Access} admits, even while the cluster is away. */
    ADMITTED,
    /** Anyone, at any time. For what holds no data, such as the page that asks for the token. */
    OPEN
  }

  /**
   * How long clients are waited for, and wait.
   *
   * @param stall for a request's head, and for each block of a body
   * @param linger for the rest of a request that has been refused
   * @param place for an upload beyond the cap, so that a burst of small ones passes
   */
  record Waits(Duration stall, Duration linger, Duration place) {
    static final Waits DEFAULT =
        new Waits(Duration.ofSeconds(60), Duration.ofSeconds(2), Duration.ofSeconds(10));
  }

  private record Route(String method, Pattern path, Guard guard, Handler handler) {}

  private HttpService(Access access, Predicate<Exception> isOutage, Waits waits)
      throws IOException {
    this.access = access;
    this.isOutage = isOutage;
    try {
      server = HttpServer.create(access.address(), 0);
    } catch (BindException e) {
      throw new IOException(
          "HTTP cannot listen on port " + access.address().getPort() + ": " + e.getMessage(), e);
    }
    this.waits = waits;
    watchdog = new Watchdog(waits.stall(), threads);
    metrics = new MetricsRoute();
  }

  /** Starts to listen, as healthy but not ready. A failure that {@code isOutage} is a 503. */
  public static HttpService start(Access access, Predicate<Exception> isOutage) throws IOException {
    return start(access, isOutage, Waits.DEFAULT);
  }

  static HttpService start(Access access, Predicate<Exception> isOutage, Waits waits)
      throws IOException {
    HttpService service = new HttpService(access, isOutage, waits);
    service.route("GET", "/metrics", Guard.ADMITTED, service.metrics);
    Gauge.builder("bellows.ready", () -> service.notReady == null ? 1 : 0)
        .description("Whether the process can do its work")
        .register(service.meters());
    service.server.createContext("/", service::serve);
    service.server.setExecutor(task -> service.threads.execute(() -> service.receive(task)));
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

  /** Adds a route for POSTs with a large body, of which only so many are taken at once. */
  public void uploads(String path, Handler handler) {
    Semaphore places = new Semaphore(MAX_UPLOADS, true);
    route(
        "POST",
        path,
        request -> {
          try {
            if (!places.tryAcquire(waits.place().toNanos(), NANOSECONDS)) {
              throw new HttpRefusal(503, MAX_UPLOADS + " uploads are under way; try again later");
            }
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HttpRefusal(503, "the service is stopping");
          }
          try {
            handler.handle(request);
          } finally {
            places.release();
          }
        });
  }

  /** Says why the process cannot work at present, or with null that it can. */
  public void notReady(@Nullable String reason) {
    notReady = reason;
  }

  /** Returns why the process cannot work at present, or null if it can. */
  public @Nullable String whyNotReady() {
    return notReady;
  }

  private void receive(Runnable task) {
    Watchdog.Alarm alarm = watchdog.set();
    HEAD_ALARM.set(alarm);
    try {
      task.run();
      alarm.cancel();
    } catch (SocketTimeoutException e) {
      LOG.debug("A request's head did not come in time");
    }
  }

  private void serve(HttpExchange exchange) throws IOException {
    Objects.requireNonNull(HEAD_ALARM.get()).cancel();
    Timer.Sample time = Timer.start(meters());
    try {
      dispatch(exchange);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (exchange.getResponseCode() != -1) {
        // Too late for a status. The server drops the connection, so a part cannot pass for whole.
        throw new IOException(e);
      }
      HttpRefusal refusal = refusalFor(e);
      new Request(exchange, List.of(), watchdog)
          .answer(refusal.status(), Map.of("error", String.valueOf(refusal.getMessage())));
      // Closing on unread bytes resets the connection, and the sender might never see the answer.
      watchdog.guard(
          waits.linger(),
          () -> exchange.getRequestBody().transferTo(OutputStream.nullOutputStream()),
          () -> {});
    } finally {
      time.stop(
          Timer.builder("bellows.http.requests")
              .description("Requests that have been answered")
              .tag("route", routeLabel(exchange.getRequestURI().getPath()))
              .tag("status", Integer.toString(exchange.getResponseCode()))
              .register(meters()));
    }
    watchdog.guard(exchange::close);
  }

  /** Never the path itself, which would make a series for each job. */
  private String routeLabel(String path) {
    return routes.stream()
        .map(Route::path)
        .filter(pattern -> pattern.matcher(path).matches())
        .map(
            pattern ->
                pattern
                    .pattern()
                    .replace("([^/]+)", "{job}")
                    .replace(NAME, "{name}")
                    .replaceAll("\\\\[QE]?", ""))
        .findFirst()
        .orElse("other");
  }

  private HttpRefusal refusalFor(Throwable failure) {
    if (failure instanceof HttpRefusal refusal) {
      return refusal;
    }
    // What is too large for the whole heap has been refused before memory was taken for it.
    if (failure instanceof OutOfMemoryError || failure.getCause() instanceof OutOfMemoryError) {
      return new HttpRefusal(
          503,
          "the heap of %s MB has no room for this now; try again later, or give the service more (-Xmx)"
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
    }
    String reason = String.valueOf(failure.getMessage());
    if (failure instanceof BadInputException || failure instanceof IllegalArgumentException) {
      return new HttpRefusal(400, reason);
    }
    if (failure instanceof Exception e && isOutage.test(e)) {
      return new HttpRefusal(503, reason);
    }
    LOG.error("A request has failed", failure);
    return new HttpRefusal(500, reason);
  }

  private void dispatch(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    // Probes carry no token, so they are told no reason.
    if (path.equals("/health") || path.equals("/ready")) {
      boolean ok = notReady == null || path.equals("/health");
      new Request(exchange, List.of(), watchdog)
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
          route.handler().handle(new Request(exchange, values, watchdog));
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
      access.check(
          guard == Guard.READING ? "GET" : exchange.getRequestMethod(),
          exchange.getRequestHeaders());
    }
    String reason = notReady;
    if ((guard == Guard.READY || guard == Guard.READING) && reason != null) {
      throw new HttpRefusal(503, reason);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    watchdog.close();
    threads.shutdownNow();
    metrics.close();
  }
}
