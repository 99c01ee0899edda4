package dev.bellows.messaging.internal.worker;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * What a worker commits with the offset of a job that it has taken up, for its successor to read.
 *
 * @param attempt how often the job has been taken up
 * @param deaths the workers that have died with it since it last made progress. A dead worker
 *     cannot report, so each counts itself beforehand and takes that back if it lives.
 */
record Claim(long offset, int attempt, int deaths) {
  private static final Pattern NOTE = Pattern.compile("attempt=(\\d{1,9})(?: deaths=(\\d{1,9}))?");

  /** Returns the claim on the record at {@code offset} that follows what was committed. */
  static Claim after(@Nullable OffsetAndMetadata committed, long offset) {
    if (committed != null && committed.offset() == offset) {
      Matcher note = NOTE.matcher(committed.metadata());
      if (note.matches()) {
        int deaths = note.group(2) == null ? 0 : Integer.parseInt(note.group(2));
        return new Claim(offset, Integer.parseInt(note.group(1)) + 1, deaths);
      }
    }
    return new Claim(offset, 1, 0);
  }

  Claim afterProgress() {
    return new Claim(offset, attempt, 0);
  }

  /** Returns what to commit when work begins. */
  OffsetAndMetadata atRisk() {
    return new Claim(offset, attempt, deaths + 1).unharmed();
  }

  /** Returns what to commit once the job is not to blame for this attempt. */
  OffsetAndMetadata unharmed() {
    return new OffsetAndMetadata(offset, "attempt=" + attempt + " deaths=" + deaths);
  }
}
