package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Collects edges as a file lists them, in any order, and makes a simple graph of them. Listing
 * every edge once is no fault, nor is listing every edge in both directions. In a file that mixes
 * the two, the rarer kind counts as the fault.
 */
public final class EdgeRecords {
  private final Reading reading;

  /** Two for each record: labels at first if the reader likes, and vertices by {@link #build}. */
  private final IntArrayList ends = new IntArrayList();

  /** The line of each record, kept only where a refusal will have to name it. */
  private final LongArrayList lines = new LongArrayList();

  private int[] offsets = new int[1];
  private int[] targets = new int[0];
  private long selfLoops;
  private long repeats;
  private long inOneDirection;
  private long inBothDirections;

  public EdgeRecords(Reading reading) {
    this.reading = reading;
  }

  public void add(int from, int to, long line) throws IOException {
    ends.add(from);
    ends.add(to);
    if (reading.options().strict()) {
      lines.add(line);
    }
    if (size() % Reading.CHECK_INTERVAL == 0) {
      // Two records may be one edge, so the caller's limit is held against half of them.
      reading.options().sizeCheck().check(0, size() / 2);
      reading.checkRoom(
          "a list of " + size() + " edges", size(), 24L * size() + 20L * lines.size());
    }
  }

  /** Returns the number of records. */
  public int size() {
    return ends.size() / 2;
  }

  /** Returns the ends of all records, for the caller to look at or to renumber. */
  public IntArrayList ends() {
    return ends;
  }

  /** Sorts the records into rows, after which the counts below are known. */
  public void link(int vertices) throws IOException {
    reading.checkSize(vertices, size() / 2);
    int[] end = ends.elements();
    offsets = new int[vertices + 1];
    for (int i = 0; i < ends.size(); i++) {
      offsets[end[i]]++;
    }
    for (int v = 0; v < vertices; v++) {
      offsets[v + 1] += offsets[v];
    }
    // The lowest bit of an entry tells whether the record names this row's vertex first or second.
    targets = new int[ends.size()];
    for (int i = ends.size() - 1; i >= 0; i--) {
      targets[--offsets[end[i]]] = end[i ^ 1] << 1 | (i & 1);
    }
    int size = 0;
    for (int v = 0; v < vertices; v++) {
      int from = offsets[v];
      offsets[v] = size;
      size = compactRow(v, from, offsets[v + 1], size);
    }
    offsets[vertices] = size;
    if (size < targets.length) {
      targets = Arrays.copyOf(targets, size);
    }
  }

  private int compactRow(int v, int from, int to, int start) {
    Arrays.sort(targets, from, to);
    int size = start;
    for (int first = from, next; first < to; first = next) {
      int u = targets[first] >> 1;
      next = first + 1;
      while (next < to && targets[next] >> 1 == u) {
        next++;
      }
      if (u == v) {
        selfLoops += (next - first) / 2;
        reading.loops().set(v);
        continue;
      }
      if (v < u && targets[first] == targets[next - 1]) {
        inOneDirection++;
        repeats += next - first - 1;
      } else if (v < u) {
        inBothDirections++;
        repeats += next - first - 2;
      }
      targets[size++] = u;
    }
    return size;
  }

  /** Returns the number of edges of the simple graph. */
  public long distinct() {
    return inOneDirection + inBothDirections;
  }

  public long selfLoops() {
    return selfLoops;
  }

  /** Returns whether {@code claimed} counts the records, or the edges with or without loops. */
  public boolean areCountedBy(long claimed) {
    return claimed == size() || claimed == distinct() || claimed == distinct() + selfLoops;
  }

  /** Refuses records that a header's count does not match. */
  public void requireCount(long line, long claimed, String noun) throws BadInputException {
    if (!areCountedBy(claimed)) {
      throw reading.error(
          line,
          "the header promises %s %s, but the file lists %s%s"
              .formatted(claimed, noun, size(), size() < claimed ? "; it looks truncated" : ""));
    }
  }

  /** Deals with a last line that has no line end, and so may have been cut within a number. */
  public void checkEnd(TextScanner text) throws BadInputException {
    if (!text.lastLineEnded() && oneSided() > 0) {
      throw text.error("the file looks truncated: it ends within a line, with one-sided edges");
    }
    reading.warnIfCutOff(text);
  }

  /** Returns the graph of the linked records, with a warning or a refusal for each fault. */
  public GraphFile build(@Nullable VertexIds ids, @Nullable WeightColumn ownWeights)
      throws IOException {
    reportFaults(ids);
    return graph(reading.weights(offsets.length - 1, ids, ownWeights), ids);
  }

  /** Like {@link #build}, for a format that knows only the vertices that have edges. */
  public GraphFile buildOpen(@Nullable VertexIds ids) throws IOException {
    Optional<Input> file = reading.weightsInput();
    if (file.isEmpty()) {
      return build(ids, null);
    }
    reportFaults(ids);
    int linked = offsets.length - 1;
    WeightsFile.Listed listed = WeightsFile.read(file.get(), reading, linked, ids, true);
    offsets = Arrays.copyOf(offsets, listed.scaled().weights().length + 1);
    Arrays.fill(offsets, linked + 1, offsets.length, targets.length);
    return graph(listed.scaled(), listed.ids());
  }

  private GraphFile graph(WeightColumn.Scaled scaled, @Nullable VertexIds ids) {
    return reading.file(scaled, ids, weights -> Graph.ofAdjacency(weights, offsets, targets));
  }

  private void reportFaults(@Nullable VertexIds ids) throws BadInputException {
    long repeated = repeats + (listsBothDirections() ? 0 : inBothDirections);
    if (reading.options().strict() && selfLoops + repeated + oneSided() > 0) {
      refuseFirstFault(new VertexLabels.Numbering(offsets.length - 1, ids));
    }
    reading.warnOfLoops(selfLoops);
    reading.warn("dropped", repeated, "repeated edge");
    reading.warn("added the other direction of", oneSided(), "one-sided edge");
  }

  private boolean listsBothDirections() {
    return inBothDirections > inOneDirection;
  }

  private long oneSided() {
    return listsBothDirections() ? inOneDirection : 0;
  }

  private void refuseFirstFault(VertexLabels.Numbering ids) throws BadInputException {
    BitSet seen = new BitSet(targets.length);
    for (int i = 0; i < ends.size(); i += 2) {
      if (ends.getInt(i) == ends.getInt(i + 1)) {
        throw refusal(i, ids, "a self-loop");
      }
      if (seen.get(entry(i)) || (!listsBothDirections() && seen.get(entry(i + 1)))) {
        throw refusal(i, ids, "a repeated edge");
      }
      seen.set(entry(i));
    }
    for (int i = 0; i < ends.size(); i += 2) {
      if (!seen.get(entry(i + 1))) {
        throw refusal(i, ids, "a one-sided edge");
      }
    }
  }

  /** Returns where the row of one end of a record holds the other end. */
  private int entry(int end) {
    int v = ends.getInt(end);
    return Arrays.binarySearch(targets, offsets[v], offsets[v + 1], ends.getInt(end ^ 1));
  }

  private BadInputException refusal(int end, VertexLabels.Numbering ids, String fault) {
    return reading.refusal(
        lines.getLong(end / 2),
        "%s - %s is %s"
            .formatted(ids.shown(ends.getInt(end)), ids.shown(ends.getInt(end + 1)), fault));
  }
}
