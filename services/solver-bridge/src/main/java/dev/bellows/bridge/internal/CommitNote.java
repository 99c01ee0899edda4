package dev.bellows.bridge.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.messaging.internal.kafka.LogEpochs;
import dev.bellows.schemas.LogMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;

/**
 * The text beside a committed offset, by which its reader can tell whether records that the commit
 * rests on have been lost.
 *
 * <p>It holds the marks of those topics. Where these are too long for a broker, it holds a digest
 * of their ids and epochs, since nothing is lost while those stay the same. Such a note also fails
 * after an election that has lost nothing, which only has its reader read more.
 */
final class CommitNote {
  /** The default of {@code offset.metadata.max.bytes}. */
  private static final int MAX_LENGTH = 4096;

  private static final String DIGEST = "epochs:";

  private CommitNote() {}

  static String of(List<LogMark> marks) throws IOException {
    StringJoiner note = new StringJoiner(" ");
    for (LogMark mark : marks) {
      note.add(UTF_8.decode(Base64.getEncoder().encode(mark.toByteBuffer())));
    }
    return note.length() <= MAX_LENGTH ? note.toString() : digest(marks);
  }

  static String digest(List<LogMark> marks) {
    List<String> epochs = marks.stream().map(mark -> mark.getTopicId() + mark.getEpochs()).toList();
    return DIGEST + UUID.nameUUIDFromBytes(epochs.toString().getBytes(UTF_8));
  }

  static boolean holds(String note, LogEpochs epochs) throws IOException {
    if (note.startsWith(DIGEST)) {
      return note.equals(digest(epochs.marks(epochs::end)));
    }
    List<LogMark> marks = new ArrayList<>();
    for (String mark : note.isEmpty() ? new String[0] : note.split(" ", -1)) {
      try {
        marks.add(LogMark.fromByteBuffer(ByteBuffer.wrap(Base64.getDecoder().decode(mark))));
      } catch (IOException | RuntimeException ofAnotherVersion) {
        return false;
      }
    }
    return epochs.holds(marks);
  }
}
