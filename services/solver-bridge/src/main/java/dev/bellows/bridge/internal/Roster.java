package dev.bellows.bridge.internal;

import dev.bellows.schemas.ShareRecord;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bridges on one kernel, in the order in which they have joined. Thread-safe. */
final class Roster {
  /**
   * A member that has sent nothing for this long counts as dead. If it is not, some work is done
   * twice.
   */
  private static final Duration SILENCE = Duration.ofSeconds(5);

  private final Map<String, Sign> members = new LinkedHashMap<>();

  /** {@code heard} is by this process's clock. */
  private record Sign(long heard, boolean leads) {}

  synchronized void note(ShareRecord record, Duration age) {
    if (record.getLeaves()) {
      members.remove(record.getMember());
    } else {
      members.put(
          record.getMember(), new Sign(System.nanoTime() - age.toNanos(), record.getLeads()));
    }
  }

  List<String> leaders() {
    return present(true);
  }

  List<String> helpers() {
    return present(false);
  }

  private synchronized List<String> present(boolean leading) {
    long now = System.nanoTime();
    return members.entrySet().stream()
        .filter(
            member ->
                now - member.getValue().heard() < SILENCE.toNanos()
                    && member.getValue().leads() == leading)
        .map(Map.Entry::getKey)
        .toList();
  }
}
