package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.Settings;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.http.internal.Access;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that serves until it gets a signal. */
abstract class ServiceCommand implements Callable<Integer> {
  private static final String LOG_PROPERTY = "org.slf4j.simpleLogger.";

  @Spec CommandSpec spec;
  @Mixin Settings settings;

  @Option(
      names = "--http-host",
      paramLabel = "HOST",
      description =
          "The address of HTTP (default: ${DEFAULT-VALUE}). Off loopback it needs a token.")
  private String host = "127.0.0.1";

  @Option(
      names = "--http-port",
      paramLabel = "P",
      description = "The port of HTTP; 0 is a free one (default: ${DEFAULT-VALUE}).")
  private int port;

  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      description = "The Bearer token for all routes but /health and /ready.")
  private @Nullable String token;

  @Option(
      names = "--http-read-token",
      paramLabel = "TOKEN",
      description = "A Bearer token that may only read, as for scraping metrics.")
  private @Nullable String readToken;

  @Mixin private Output output;

  ServiceCommand(int defaultPort) {
    port = defaultPort;
  }

  /** Starts the parts of a service, and returns its link to the cluster. */
  interface Launch {
    Bus start(Service service, Report ready) throws IOException;
  }

  /** Refuses bad settings, and returns how to start. Starts nothing itself. */
  abstract Launch prepare() throws IOException;

  /** Completes the flags from {@code environment} and the settings file. Binds nothing. */
  Access configure(Map<String, String> environment) {
    settings.apply(spec, environment);
    return UsageException.ifRefused(() -> new Access(host, port, token, readToken));
  }

  @Override
  public Integer call() throws IOException {
    // Our own log is on, and that of the libraries stays off, unless the user has chosen.
    if (System.getProperty(LOG_PROPERTY + "defaultLogLevel") == null) {
      System.getProperties().putIfAbsent(LOG_PROPERTY + "log.dev.bellows", "info");
    }
    System.getProperties().putIfAbsent(LOG_PROPERTY + "showShortLogName", "true");
    System.getProperties()
        .putIfAbsent(LOG_PROPERTY + "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    Access access = configure(System.getenv());
    Launch launch = prepare();
    try (Service service = new Service(access)) {
      String url = service.http().url();
      Report ready =
          new Report()
              .put("service", spec.name())
              .put("http_url", url)
              .line("%s is ready, with HTTP on %s", spec.name(), url);
      service.readyWhileReachable(launch.start(service, ready));
      output.result(ready);
      service.awaitStop();
      return ExitCode.OK;
    } catch (Service.Stopped e) {
      return ExitCode.OK;
    }
  }
}
