package dev.bellows.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No client holds a thread for ever. A connection that stays open fails these tests. */
class StalledClientTest {
  private static final Duration SHORT = Duration.ofMillis(250);
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final String POST =
      "POST /count HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n";
  private static final String HALF_SENT = POST + "Content-Length: 6\r\n\r\nabc";

  private final List<Socket> sockets = new ArrayList<>();
  private final Semaphore begun = new Semaphore(0);
  private HttpService http;

  private void start(Duration patience) throws IOException {
    http =
        HttpService.start(
            new Access("127.0.0.1", 0, null),
            failure -> false,
            new HttpService.Waits(patience, SHORT, SHORT));
    http.uploads(
        "/count",
        request -> {
          begun.release();
          request.answer(200, request.body().readAllBytes().length);
        });
    http.notReady(null);
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    http.close();
  }

  private Socket send(String text) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(http.url()).getPort());
    sockets.add(socket);
    socket.setSoTimeout(30_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private static String allFrom(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void aStalledUploadIsToldWhyItIsDropped() throws IOException {
    start(SHORT);
    assertThat(allFrom(send(HALF_SENT))).startsWith("HTTP/1.1 408").contains("has stalled");
  }

  @Test
  void aFormIsHeldToItsLimitAndItsTimeAndLeavesNoFile() throws Exception {
    start(SHORT);
    CompletableFuture<Path> stored = new CompletableFuture<>();
    http.uploads(
        "/form",
        request -> {
          long size;
          try (FormData form =
              FormData.receive(
                  request,
                  bytes -> {
                    if (bytes > 1_000) {
                      throw new HttpRefusal(413, "too large");
                    }
                  })) {
            stored.complete(form.parts().get(0).content());
            size = Files.size(form.parts().get(0).content());
          }
          request.answer(200, size);
        });
    String head =
        POST.replace("/count", "/form")
            + "Content-Type: multipart/form-data; boundary=\"b\"\r\nContent-Length: %s\r\n\r\n%s";
    String small = "--b\r\nContent-Disposition: form-data; name=graph\r\n\r\nabc\r\n--b--\r\n";
    String large = "x".repeat(2_000) + "\r\n" + small;

    assertThat(allFrom(send(head.formatted(small.length(), small)))).endsWith("\r\n3\n");
    assertThat(stored.get().getParent()).doesNotExist();
    assertThat(allFrom(send(head.formatted(large.length(), large)))).startsWith("HTTP/1.1 413");
    assertThat(allFrom(send(head.formatted(500, small.substring(0, 53)))))
        .startsWith("HTTP/1.1 408");
  }

  @Test
  void aStalledHeadOrABodyThatNobodyWantsIsDropped() throws IOException {
    start(SHORT);
    Socket head = send(POST);
    Socket refused = send(HALF_SENT.replace("/count", "/none"));
    Socket answered = send(HALF_SENT.replace("/count", "/health"));
    assertThat(allFrom(head)).isEmpty();
    assertThat(allFrom(refused)).startsWith("HTTP/1.1 404");
    assertThat(allFrom(answered)).startsWith("HTTP/1.1 200");
  }

  @Test
  void aDownloadThatNobodyReadsIsDropped() throws Exception {
    start(SHORT);
    CompletableFuture<IOException> end = new CompletableFuture<>();
    http.route(
        "GET",
        "/endless",
        request -> {
          OutputStream out = request.stream("text/plain");
          try {
            while (true) {
              out.write(new byte[1 << 20]);
            }
          } catch (IOException e) {
            end.complete(e);
            throw e;
          }
        });
    send("GET /endless HTTP/1.1\r\nHost: localhost\r\n\r\n");
    assertThat(end.get(30, SECONDS)).isInstanceOf(SocketTimeoutException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Length: 6\r\n\r\nabc",
        "Transfer-Encoding: chunked\r\n\r\n6\r\nabc",
        "Transfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n"
      })
  void anUploadThatBreaksOffIsItsSendersFault(String rest) throws IOException {
    start(LONG);
    Socket socket = send(POST + rest);
    socket.shutdownOutput();
    assertThat(allFrom(socket)).startsWith("HTTP/1.1 400").contains("the upload broke off");
  }

  @Test
  void anUploadBeyondTheCapIsRefusedUntilOneEnds() throws Exception {
    start(LONG);
    for (int i = 0; i < 32; i++) {
      send(HALF_SENT);
    }
    assertThat(begun.tryAcquire(32, 30, SECONDS)).isTrue();
    assertThat(allFrom(send(HALF_SENT + "def"))).startsWith("HTTP/1.1 503").contains("32 uploads");

    sockets.get(0).getOutputStream().write("def".getBytes(UTF_8));
    assertThat(allFrom(sockets.get(0))).startsWith("HTTP/1.1 200").endsWith("6\n");
    assertThat(allFrom(send(HALF_SENT + "def"))).startsWith("HTTP/1.1 200");
  }
}
