package dev.bellows.embedded.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.jspecify.annotations.Nullable;

/** Schemas by id, and the versions of each subject. A new version must be able to read the last. */
final class SchemaStore {
  private final List<Schema> schemas = new ArrayList<>();
  private final Map<String, List<Version>> subjects = new TreeMap<>();
  private final List<Version> history = new ArrayList<>();
  private final @Nullable Path file;

  /** One version of a subject, with the field names of the registry's API. */
  record Version(String subject, int version, int id, String schema) {}

  /** Starts from what {@code file} holds, and saves each change there. Null saves nothing. */
  SchemaStore(@Nullable Path file) throws IOException {
    this.file = file;
    if (file != null) {
      for (Version version : SchemaFile.read(file)) {
        try {
          add(version, parse(version.schema()));
        } catch (RegistryException e) {
          throw new IOException(file + " is damaged: " + e.getMessage(), e);
        }
      }
    }
  }

  synchronized Version register(String subject, String text) throws RegistryException {
    Schema schema = parse(text);
    List<Version> versions = subjects.getOrDefault(subject, List.of());
    Optional<Version> known = find(versions, schema);
    if (known.isPresent()) {
      return known.get();
    }
    if (!versions.isEmpty()) {
      Schema last = schema(versions.get(versions.size() - 1).id());
      var problems =
          SchemaCompatibility.checkReaderWriterCompatibility(schema, last)
              .getResult()
              .getIncompatibilities();
      if (!problems.isEmpty()) {
        throw new RegistryException(
            409,
            "The schema cannot read the latest version of "
                + subject
                + ": "
                + problems.get(0).getType()
                + " at "
                + problems.get(0).getLocation());
      }
    }
    int index = schemas.contains(schema) ? schemas.indexOf(schema) : schemas.size();
    Version version = new Version(subject, versions.size() + 1, index + 1, schema.toString());
    if (file != null) {
      // Saved first: a record with an id that a restart forgets could never be read.
      try {
        SchemaFile.write(Stream.concat(history.stream(), Stream.of(version)).toList(), file);
      } catch (IOException e) {
        throw new RegistryException(50001, "Cannot save the schema: " + e);
      }
    }
    add(version, schema);
    return version;
  }

  private void add(Version version, Schema schema) {
    if (version.id() > schemas.size()) {
      schemas.add(schema);
    }
    subjects.computeIfAbsent(version.subject(), name -> new ArrayList<>()).add(version);
    history.add(version);
  }

  synchronized Version lookUp(String subject, String text) throws RegistryException {
    return find(versions(subject), parse(text))
        .orElseThrow(() -> new RegistryException(40403, "Schema not found"));
  }

  synchronized Schema schema(int id) throws RegistryException {
    if (id < 1 || id > schemas.size()) {
      throw new RegistryException(40403, "Schema " + id + " not found");
    }
    return schemas.get(id - 1);
  }

  synchronized List<String> subjects() {
    return List.copyOf(subjects.keySet());
  }

  synchronized List<Version> versions(String subject) throws RegistryException {
    List<Version> versions = subjects.get(subject);
    if (versions == null) {
      throw new RegistryException(40401, "Subject '" + subject + "' not found");
    }
    return List.copyOf(versions);
  }

  /** Returns a version by its number, or the newest for {@code latest} and {@code -1}. */
  Version version(String subject, String number) throws RegistryException {
    List<Version> versions = versions(subject);
    if (number.equals("latest") || number.equals("-1")) {
      return versions.get(versions.size() - 1);
    }
    return versions.stream()
        .filter(version -> number.equals(Integer.toString(version.version())))
        .findAny()
        .orElseThrow(() -> new RegistryException(40402, "Version " + number + " not found"));
  }

  private Optional<Version> find(List<Version> versions, Schema schema) {
    int id = schemas.indexOf(schema) + 1;
    return versions.stream().filter(version -> version.id() == id).findAny();
  }

  private static Schema parse(String text) throws RegistryException {
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException e) {
      throw new RegistryException(42201, "Invalid schema: " + e.getMessage());
    }
  }
}
