package dev.bellows.core.internal.formats.json;

import dev.bellows.core.internal.formats.builder.Reading;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** D3 and NetworkX 1 give the ends as places in the list of nodes, and all others as ids. */
final class Places {
  private Places() {}

  /**
   * Replaces the ends with the labels in {@code ids}, if they are places.
   *
   * @param endsAreNumbers whether none was written as a string or as a whole node
   */
  static void resolve(
      IntArrayList ids, IntArrayList ends, boolean endsAreNumbers, Reading reading) {
    if (!ends.intStream().allMatch(end -> end >= 0 && end < ids.size())
        || ends.intStream().allMatch(end -> ids.getInt(end) == end)) {
      return;
    }
    boolean named = ids.intStream().allMatch(label -> label < 0);
    if (!named && !endsAreNumbers) {
      return;
    }
    Int2IntMap places =
        new Int2IntOpenHashMap(ids.toIntArray(), IntStream.range(0, ids.size()).toArray());
    if (!ends.intStream().allMatch(places::containsKey)) {
      ends.replaceAll((IntUnaryOperator) ids::getInt);
      if (!named) {
        reading.warn(
            "some ends are no node's id, so took all for places in the list of nodes, from 0");
      }
    } else if (sourcesAscend(ends, end -> end) || !sourcesAscend(ends, places::get)) {
      reading.warn(
          "took the ends for ids, but they could be places in the list of nodes, as in D3 and NetworkX 1; if so, take the ids out of the nodes");
    }
  }

  /** NetworkX lists the edges in the order of the nodes, which shows how it names their ends. */
  private static boolean sourcesAscend(IntArrayList ends, IntUnaryOperator place) {
    return IntStream.range(1, ends.size() / 2)
        .allMatch(
            i -> place.applyAsInt(ends.getInt(2 * i - 2)) <= place.applyAsInt(ends.getInt(2 * i)));
  }
}
