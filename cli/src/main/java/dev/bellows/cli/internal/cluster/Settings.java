package dev.bellows.cli.internal.cluster;

import dev.bellows.cli.internal.console.Durations;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.internal.io.InputFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Fills in the flags that were not given: from the environment, or else from a properties file. */
public final class Settings {
  /** Flags that describe a deployment. Those about one job or one call are only ever flags. */
  public static final Set<String> NAMES =
      Set.of(
          "bootstrap-servers",
          "registry-url",
          "registry-user-info",
          "registry-token",
          "topic-prefix",
          "partitions",
          "replication-factor",
          "topic-config",
          "job-retention",
          "http-read-token",
          "serializer",
          "deserializer",
          "serde-jars",
          "http-host",
          "http-port",
          "http-token",
          "solver-config",
          "watch",
          "watch-quiet",
          "max-vertices",
          "max-edges",
          "max-mb",
          "rate-window",
          "silent-after",
          "data-dir",
          "port",
          "registry-port");

  private static final String KAFKA_KEY = "kafka.";
  private static final String KAFKA_VARIABLE = "BELLOWS_KAFKA_";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Properties file of settings. Variables such as BELLOWS_REGISTRY_URL override it, and flags both.")
  private @Nullable Path file;

  @Option(
      names = "--kafka",
      paramLabel = "NAME=VALUE",
      description = "A property for every Kafka client. Repeatable.")
  private List<String> kafkaFlags = new ArrayList<>();

  private final Map<String, String> kafka = new HashMap<>();
  private @Nullable Map<String, String> fileContent;

  public static String variable(String name) {
    return "BELLOWS_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /**
   * To be called before a command reads its flags. No message repeats a value that may be secret.
   */
  public void apply(CommandSpec command, Map<String, String> environment) {
    String named = environment.getOrDefault(variable("config"), "");
    if (file == null && !named.isEmpty()) {
      file = Path.of(named);
    }
    Map<String, String> stored = stored();
    for (String name : NAMES) {
      OptionSpec option = command.findOption("--" + name);
      String given = environment.getOrDefault(variable(name), "");
      String value = given.isEmpty() ? stored.get(name) : given;
      if (option != null
          && value != null
          && !command.commandLine().getParseResult().hasMatchedOption(option)) {
        option.setValue(
            convert(
                value.strip(),
                option.type(),
                given.isEmpty() ? name + " in " + file : variable(name)));
      }
    }
    stored.forEach(
        (key, value) -> {
          if (key.startsWith(KAFKA_KEY)) {
            kafka.put(key.substring(KAFKA_KEY.length()), value);
          }
        });
    environment.forEach(
        (key, value) -> {
          if (key.startsWith(KAFKA_VARIABLE)) {
            kafka.put(
                key.substring(KAFKA_VARIABLE.length()).toLowerCase(Locale.ROOT).replace('_', '.'),
                value);
          }
        });
    for (String flag : kafkaFlags) {
      int equals = flag.indexOf('=');
      if (equals < 1) {
        throw new UsageException("--kafka takes NAME=VALUE");
      }
      kafka.put(flag.substring(0, equals), flag.substring(equals + 1));
    }
  }

  /** Before {@link #apply}, this asks only the file that the command line names. */
  boolean fileSets(String name) {
    return stored().containsKey(name);
  }

  /** Reads the file once, since it may be a pipe. */
  private Map<String, String> stored() {
    if (file == null) {
      return Map.of();
    }
    if (fileContent == null) {
      fileContent = read(file);
    }
    return fileContent;
  }

  public Map<String, String> kafka() {
    return kafka;
  }

  public @Nullable Path file() {
    return file;
  }

  private static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    try {
      InputFiles.checkReadable(file);
      properties.load(new StringReader(Files.readString(file).replaceFirst("^\\uFEFF", "")));
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException("cannot read the settings in " + file + ": " + e.getMessage());
    }
    Map<String, String> stored = new HashMap<>();
    for (String key : properties.stringPropertyNames()) {
      String value = properties.getProperty(key);
      if (!NAMES.contains(key) && !key.startsWith(KAFKA_KEY) && !key.startsWith("solver.")) {
        // The stray end of a secret that was broken over two lines looks like a key.
        boolean plain = key.matches("[a-z.-]+") && !value.isEmpty();
        throw new UsageException(
            file
                + ": unknown setting"
                + (plain ? " '" + key + "'" : ", or a broken line")
                + "; Kafka client properties start with '"
                + KAFKA_KEY
                + "'");
      }
      stored.put(key, value);
    }
    return stored;
  }

  private static Object convert(String value, Class<?> type, String source) {
    try {
      if (type == int.class || type == Integer.class) {
        return Integer.valueOf(value);
      }
      if (type == long.class) {
        return Long.valueOf(value);
      }
      if (type == Duration.class) {
        return Durations.parse(value);
      }
      return type == Path.class ? Path.of(value) : value;
    } catch (IllegalArgumentException | TypeConversionException e) {
      throw new UsageException(source + " cannot be '" + value + "'");
    }
  }
}
