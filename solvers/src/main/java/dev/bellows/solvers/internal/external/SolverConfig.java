package dev.bellows.solvers.internal.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.Solvers;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code solver.NAME.KEY} entries of a properties file. */
public final class SolverConfig {
  private static final Pattern KEY = Pattern.compile("solver\\.([\\w-]+)\\.([^.]+)");
  private static final String TEMPLATE = "template";

  private SolverConfig() {}

  /** Returns the solvers of {@code file} by name. */
  public static Map<String, Solver> read(Path file) throws BadInputException {
    Map<String, Map<String, String>> entries;
    try {
      entries = entries(Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    Map<String, Map<String, String>> templates = templates();
    Map<String, Solver> solvers = new HashMap<>();
    for (Map.Entry<String, Map<String, String>> entry : entries.entrySet()) {
      String name = entry.getKey();
      try {
        if (Solvers.names().contains(name)) {
          throw new IllegalArgumentException("a built-in solver has that name");
        }
        Map<String, String> values = overTemplate(name, entry.getValue(), templates);
        solvers.put(name, new SolverEntry(values).solver(name, file));
      } catch (IllegalArgumentException e) {
        throw new BadInputException(file + ": solver " + name + ": " + e.getMessage(), e);
      }
    }
    return Map.copyOf(solvers);
  }

  /** An entry starts from the template that it names, or else from the one of its own name. */
  private static Map<String, String> overTemplate(
      String name, Map<String, String> own, Map<String, Map<String, String>> templates) {
    String chosen = own.get(TEMPLATE);
    if (chosen != null && !templates.containsKey(chosen)) {
      throw new IllegalArgumentException(
          "unknown template '%s'; choose from %s"
              .formatted(chosen, String.join(", ", templates.keySet())));
    }
    Map<String, String> values =
        new TreeMap<>(templates.getOrDefault(Objects.requireNonNullElse(chosen, name), Map.of()));
    values.putAll(own);
    values.remove(TEMPLATE);
    return values;
  }

  private static Map<String, Map<String, String>> templates() {
    try (InputStream in = SolverConfig.class.getResourceAsStream("templates.properties")) {
      return entries(Objects.requireNonNull(in).readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Map<String, String>> entries(byte[] text) throws IOException {
    Properties properties = new Properties();
    properties.load(new StringReader(new String(text, UTF_8).replaceFirst("^\uFEFF", "")));
    Map<String, Map<String, String>> entries = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      Matcher parts = KEY.matcher(key);
      if (parts.matches()) {
        entries
            .computeIfAbsent(parts.group(1), name -> new HashMap<>())
            .put(parts.group(2), properties.getProperty(key).strip());
      } else if (key.startsWith("solver.")) {
        throw new IllegalArgumentException(
            key + " is not solver.NAME.KEY, with a NAME of letters, digits, - and _");
      }
    }
    return entries;
  }
}
