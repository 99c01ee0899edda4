package dev.bellows.http.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.BadInputException;
import java.io.IOException;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HttpServiceTest {
  private HttpService http;

  @BeforeEach
  void start() throws IOException {
    http =
        HttpService.start(
            new Access("127.0.0.1", 0, null), failure -> failure instanceof SocketException);
    http.route("GET", "/echo/([^/]+)", request -> request.answer(200, request.pathValue(0)));
    http.route(
        "GET",
        "/bad",
        request -> {
          throw new BadInputException("no graph");
        });
    http.route(
        "GET",
        "/away",
        request -> {
          throw new SocketException("no broker");
        });
  }

  @AfterEach
  void stop() {
    http.close();
  }

  private String get(String path) throws Exception {
    HttpResponse<String> response =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(URI.create(http.url() + path)).build(),
                HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body().strip();
  }

  @Test
  void routesAnswerOnlyWhileTheProcessIsReady() throws Exception {
    assertThat(get("/health")).startsWith("200");
    assertThat(get("/ready")).startsWith("503");
    assertThat(get("/echo/a")).startsWith("503").contains("starting");
    http.notReady(null);
    assertThat(get("/ready")).startsWith("200");
    assertThat(get("/echo/a")).isEqualTo("200 \"a\"");
  }

  @Test
  void eachKindOfFailureHasItsStatusAndNamesItsCause() throws Exception {
    http.notReady(null);
    assertThat(get("/bad")).startsWith("400").contains("no graph");
    assertThat(get("/away")).startsWith("503").contains("no broker");
    assertThat(get("/none")).startsWith("404");
  }

  @Test
  void aReadTokenOpensOnlyWhatChangesNothing() throws Exception {
    try (HttpService guarded =
        HttpService.start(new Access("127.0.0.1", 0, "all", "read"), failure -> false)) {
      guarded.route("POST", "/cancel", request -> request.answer(200, ""));
      guarded.notReady(null);
      List<Integer> statuses = new ArrayList<>();
      for (String call :
          List.of(
              "GET /metrics read", "POST /cancel read", "POST /cancel all", "GET /metrics other")) {
        String[] words = call.split(" ", -1);
        statuses.add(
            HttpClient.newHttpClient()
                .send(
                    HttpRequest.newBuilder(URI.create(guarded.url() + words[1]))
                        .method(words[0], HttpRequest.BodyPublishers.noBody())
                        .header("Authorization", "Bearer " + words[2])
                        .build(),
                    HttpResponse.BodyHandlers.discarding())
                .statusCode());
      }
      assertThat(statuses).containsExactly(200, 403, 200, 401);
    }
  }
}
