package dev.bellows.embedded.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** The registry's versions on disk, in the order of their registration. */
final class SchemaFile {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  record Content(int format, List<SchemaStore.Version> versions) {}

  private SchemaFile() {}

  static List<SchemaStore.Version> read(Path file) throws IOException {
    if (!Files.exists(file)) {
      return List.of();
    }
    try {
      JsonNode json = JSON.readTree(file.toFile());
      if (json.path("format").asInt() != FORMAT) {
        throw new IOException(file + " is damaged, or was written by a newer Bellows");
      }
      return JSON.treeToValue(json, Content.class).versions();
    } catch (JsonProcessingException e) {
      throw new IOException(file + " is damaged: " + e.getOriginalMessage(), e);
    }
  }

  /** Leaves the old content or the new, whenever the process dies. */
  static void write(List<SchemaStore.Version> versions, Path file) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    Files.write(next, JSON.writeValueAsBytes(new Content(FORMAT, versions)));
    try (FileChannel written = FileChannel.open(next, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
