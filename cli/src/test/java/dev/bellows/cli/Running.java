package dev.bellows.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.testing.Fixtures;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A service on a thread of this process, and a client of its HTTP port. */
public final class Running implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final int FIRST_PORT = 20_000;
  private static final int PORTS = 12_000;

  /** Each JVM starts at a place of its own. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(PORTS));

  public final int port;
  private final FutureTask<Outcome> outcome;
  private final Thread thread;

  public Running(Client client, Object... arguments) throws IOException {
    this(freePort(), client, arguments);
  }

  public Running(int port, Client client, Object... arguments) {
    this.port = port;
    // A service that finds no choice here turns its log on, for the whole JVM.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    Object[] all = Stream.concat(Stream.of(arguments), Stream.of("--http-port", port)).toArray();
    outcome = new FutureTask<>(() -> client.run(all));
    thread = new Thread(outcome);
    thread.start();
  }

  /** Returns a port that stays free, since it lies below those that the system hands out. */
  public static int freePort() throws IOException {
    BindException taken = null;
    for (int tries = 0; tries < 100; tries++) {
      int port = FIRST_PORT + NEXT_PORT.getAndIncrement() % PORTS;
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (BindException e) {
        taken = e;
      }
    }
    throw taken;
  }

  public Running await(String path, int status) {
    Fixtures.eventually(
        () -> {
          assertThat(outcome.isDone() ? outcome.get() : null).as("the service's end").isNull();
          try {
            return get(path).statusCode();
          } catch (IOException notListeningYet) {
            return 0;
          }
        },
        answer -> answer == status);
    return this;
  }

  public HttpResponse<String> get(String path, String... headers)
      throws IOException, InterruptedException {
    return send(request(path).GET(), headers);
  }

  public HttpResponse<String> post(String path, String body, String... headers)
      throws IOException, InterruptedException {
    return send(request(path).POST(BodyPublishers.ofString(body)), headers);
  }

  public HttpResponse<String> delete(String path) throws IOException, InterruptedException {
    return send(request(path).DELETE());
  }

  /** Saves the answer to a GET in a new file. */
  public Path download(String path, Path folder) throws IOException, InterruptedException {
    Path file = Files.createTempFile(folder, "download", "");
    HttpResponse<Path> answer = HTTP.send(request(path).build(), BodyHandlers.ofFile(file));
    assertThat(answer.statusCode()).isEqualTo(200);
    return file;
  }

  /** Returns the value of a Prometheus series, or 0 if there is none yet. */
  public double metric(String series) throws IOException, InterruptedException {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .sum();
  }

  /** Sends a request's head as it is, and no body, and returns the status line. */
  public String raw(String... head) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write((String.join("\r\n", head) + "\r\n\r\n").getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request, String... headers)
      throws IOException, InterruptedException {
    return HTTP.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        BodyHandlers.ofString());
  }

  @Override
  public void close() throws InterruptedException, ExecutionException {
    thread.interrupt();
    outcome.get().succeeded();
  }
}
