package dev.bellows.monitor.internal.dashboard;

import dev.bellows.http.internal.HttpService;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * The dashboard's static files. They hold no data and are open to all, since the page has to load
 * before it can ask for the token. No part of a request is ever used to look up a file.
 */
public final class Dashboard {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private static final List<String> OWN_FILES =
      List.of(
          "icon.svg",
          "style.css",
          "actions.js",
          "address.js",
          "api.js",
          "batch.js",
          "buttons.js",
          "cactus.js",
          "chart.js",
          "columns.js",
          "curves.js",
          "decimal.js",
          "defaults.js",
          "details.js",
          "dom.js",
          "downloads.js",
          "feed.js",
          "files.js",
          "filter.js",
          "format.js",
          "gone.js",
          "intake.js",
          "job.js",
          "main.js",
          "notices.js",
          "options.js",
          "query.js",
          "report.js",
          "settings.js",
          "status.js",
          "table.js",
          "token.js",
          "toolbar.js",
          "uploads.js",
          "view.js",
          "widths.js",
          "wording.js");

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> UPLOT_FILES = List.of("uPlot.esm.js", "uPlot.min.css");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private Dashboard() {}

  /** Serves the page at {@code /}, and what it loads under {@code /assets}. */
  public static void addTo(HttpService http) {
    serve(http, "/", "index.html");
    OWN_FILES.forEach(name -> serve(http, "/assets/" + name, name));
    UPLOT_FILES.forEach(name -> serve(http, "/assets/" + name, UPLOT + name));
  }

  private static void serve(HttpService http, String path, String resource) {
    String extension = resource.substring(resource.lastIndexOf('.') + 1);
    String type = Objects.requireNonNull(TYPES.get(extension), resource) + "; charset=utf-8";
    byte[] content = read(resource);
    http.route(
        "GET",
        Pattern.quote(path),
        HttpService.Guard.OPEN,
        request -> {
          request.answerHeader("Content-Security-Policy", POLICY);
          request.answer(200, type, content);
        });
  }

  private static byte[] read(String resource) {
    try (InputStream in = Dashboard.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IllegalStateException(
            "the dashboard's " + resource + " is not on the class path");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
