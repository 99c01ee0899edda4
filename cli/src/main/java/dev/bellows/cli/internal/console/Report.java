package dev.bellows.cli.internal.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.bellows.core.internal.io.Display;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One result, as JSON for scripts and as lines of text for people. */
public final class Report {
  private final Map<String, Object> fields = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();

  /**
   * Sets a JSON key to a string, number, boolean, map or list of these. A duration becomes seconds,
   * and an enum constant its name in lower case.
   */
  public Report put(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  /** Sets each of {@code keys}. */
  public Report putAll(Map<String, Object> keys) {
    fields.putAll(keys);
    return this;
  }

  public Report putAll(ResultKeys keys) {
    return putAll(keys.toMap());
  }

  /** Adds a line of text, formatted the same way in every locale. A decimal has no exponent. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  public Report line(String format, @Nullable Object... arguments) {
    // The one locale whose digits the formatter knows without loading locale data.
    lines.add(String.format(Locale.US, format, Stream.of(arguments).map(Report::plain).toArray()));
    return this;
  }

  /** Returns a decimal as text without an exponent, and anything else as it is. */
  public static @Nullable Object plain(@Nullable Object value) {
    return value instanceof BigDecimal number ? number.toPlainString() : value;
  }

  public Map<String, Object> keys() {
    return fields;
  }

  /** Returns the lines of text. */
  public List<String> lines() {
    return lines;
  }

  /** Returns one line of ASCII, which no terminal encoding can spoil. */
  String toJson() {
    StringWriter text = new StringWriter();
    // The streaming writer starts several times faster than an ObjectMapper.
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();
    try (JsonGenerator json = factory.createGenerator(text)) {
      write(fields, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        json.writeFieldName(field.getKey().toString());
        write(field.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object element : list) {
        write(element, json);
      }
      json.writeEndArray();
    } else if (value instanceof Duration time) {
      json.writeNumber(BigDecimal.valueOf(Display.seconds(time)));
    } else if (value instanceof Enum<?> constant) {
      json.writeString(constant.name().toLowerCase(Locale.ROOT));
    } else {
      json.writeObject(value);
    }
  }
}
