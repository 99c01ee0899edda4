package dev.bellows.bench.internal.runner;

import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphSource;
import dev.bellows.messaging.internal.job.ReadAs;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Whom a benchmark or a trial tells what it finds. */
public interface Reporter {
  /** Takes one result, as JSON keys and as a line for people. */
  void result(Map<String, Object> keys, String line) throws IOException;

  void warn(String message);

  void note(String message);

  /** Reads a graph, and passes on the warnings and how its file was read. */
  default GraphFile read(GraphSource source) throws IOException {
    return ReadAs.tell(source.name(), source.read(this::warn), this::note);
  }

  /** Takes a result on {@code file} whose keys may have no value, and leaves those out. */
  default void row(GraphFile file, Map<String, Optional<?>> fields, String line)
      throws IOException {
    Map<String, Object> keys = new LinkedHashMap<>();
    fields.forEach((key, value) -> value.ifPresent(present -> keys.put(key, present)));
    keys.putAll(new ResultKeys().readAs(file).toMap());
    result(keys, line);
  }
}
