package dev.bellows.bench.internal.runner;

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

  /** Takes a result whose keys may have no value, and leaves those out. */
  default void row(Map<String, Optional<?>> fields, String line) throws IOException {
    Map<String, Object> keys = new LinkedHashMap<>();
    fields.forEach((key, value) -> value.ifPresent(present -> keys.put(key, present)));
    result(keys, line);
  }
}
