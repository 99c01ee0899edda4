package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.rules.register.RuleId;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The rule applications of one cycle, without the far more numerous checks that failed.
 *
 * <p>Replaying a script checks each rule again. So a cycle found on one state of the graph can be
 * tried on a later one with no reasoning about conflicts: it either still works or is rolled back.
 */
final class Script {
  private static final int FIELDS = 5;

  private final LongArrayList entries;
  private int firstNewId;

  Script() {
    this(new LongArrayList(), 0);
  }

  private Script(LongArrayList entries, int firstNewId) {
    this.entries = entries;
    this.firstNewId = firstNewId;
  }

  /** Starts over, on a graph whose next vertex will get this id. */
  void reset(int nextId) {
    entries.clear();
    firstNewId = nextId;
  }

  void add(RuleId rule, int v, long randomState, int structionIncrease, int removed) {
    entries.add(rule.code());
    entries.add(v);
    entries.add(randomState);
    entries.add(structionIncrease);
    entries.add(removed);
  }

  Script copy() {
    return new Script(entries.clone(), firstNewId);
  }

  int size() {
    return entries.size() / FIELDS;
  }

  RuleId rule(int index) {
    return RuleId.of((int) entries.getLong(index * FIELDS));
  }

  /** The vertex of an application, on a graph where the script's new ids begin at {@code base}. */
  int vertex(int index, int base) {
    int v = (int) entries.getLong(index * FIELDS + 1);
    return v < firstNewId ? v : v - firstNewId + base;
  }

  long randomState(int index) {
    return entries.getLong(index * FIELDS + 2);
  }

  int structionIncrease(int index) {
    return (int) entries.getLong(index * FIELDS + 3);
  }

  int verticesRemoved(int index) {
    return (int) entries.getLong(index * FIELDS + 4);
  }
}
