package dev.bellows.monitor.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.http.internal.HttpRefusal;
import dev.bellows.http.internal.HttpService;
import dev.bellows.http.internal.Page;
import dev.bellows.http.internal.Request;
import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.schemas.StatusRecord;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The routes under {@code /api/status}, and the event stream. */
final class StatusRoutes {
  /** Keeps proxies from closing the stream, and finds out that a reader has left. */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(3);

  private final StatusBoard board;

  StatusRoutes(StatusBoard board) {
    this.board = board;
  }

  void addTo(HttpService http) {
    http.route("GET", "/api/status", this::list);
    http.route("GET", "/api/status/([^/]+)", this::detail);
    http.route("GET", "/api/events", request -> events(request, http));
  }

  private void list(Request request) throws IOException {
    Page page = Page.of(request);
    List<StatusRecord> all =
        board.all().stream()
            .filter(status -> page.batch() == null || page.batch().equals(status.getBatch()))
            .toList();
    int from =
        page.after() == null
            ? 0
            : all.stream().map(StatusRecord::getJob).toList().indexOf(page.after()) + 1;
    if (page.after() != null && from == 0) {
      throw new HttpRefusal(400, "there is no job '" + page.after() + "' to go on after");
    }
    List<StatusRecord> jobs = all.stream().skip(from).limit(page.limit()).toList();
    if (from + jobs.size() < all.size()) {
      page.link(request, jobs.get(jobs.size() - 1).getJob());
    }
    request.answer(200, jobs.stream().map(StatusKeys::summary).toList());
  }

  private void detail(Request request) throws IOException {
    StatusRecord status =
        board
            .get(request.pathValue(0))
            .orElseThrow(() -> new HttpRefusal(404, "there is no such job"));
    request.answer(200, StatusKeys.detail(status));
  }

  private void events(Request request, HttpService http) throws IOException {
    Set<String> named = Set.copyOf(request.query().getOrDefault("job", List.of()));
    boolean details = !named.isEmpty();
    // Otherwise nginx holds events back until its buffer is full.
    request.answerHeader("X-Accel-Buffering", "no");
    Writer out =
        new BufferedWriter(new OutputStreamWriter(request.stream("text/event-stream"), UTF_8));
    try (StatusBoard.Subscription changes =
        board.subscribe(job -> !details || named.contains(job))) {
      send(out, changes.take(Duration.ZERO), details);
      send(out, "synced", Map.of());
      long nextComment = System.nanoTime() + KEEP_ALIVE.toNanos();
      String toldOutage = null;
      while (!board.isClosed()) {
        out.flush();
        send(out, changes.take(Duration.ofNanos(nextComment - System.nanoTime())), details);
        // Otherwise a monitor that is cut off would look like a pipeline in which nothing changes.
        String outage = http.whyNotReady();
        if (!Objects.equals(outage, toldOutage)) {
          send(out, "cluster", outage == null ? Map.of() : Map.of("error", outage));
          toldOutage = outage;
        }
        if (System.nanoTime() - nextComment >= 0) {
          out.write(": alive\n\n");
          nextComment = System.nanoTime() + KEEP_ALIVE.toNanos();
        }
      }
      out.flush();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void send(Writer out, Map<String, Optional<StatusRecord>> changes, boolean details)
      throws IOException {
    for (Map.Entry<String, Optional<StatusRecord>> change : changes.entrySet()) {
      StatusRecord status = change.getValue().orElse(null);
      if (status == null) {
        send(out, "removed", Map.of("job", change.getKey()));
      } else {
        send(out, "status", details ? StatusKeys.detail(status) : StatusKeys.summary(status));
      }
    }
  }

  private static void send(Writer out, String event, Object data) throws IOException {
    out.write("event: " + event + "\ndata: " + Request.json(data) + "\n\n");
  }
}
