package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tells METIS from an edge list where the first line holds nothing but whole numbers.
 *
 * <p>An edge list has the same number of values on each line, so any other file is METIS. For the
 * rest, symmetry decides: in METIS, line u lists v if line v lists u, which survives truncation and
 * slight damage, and which the lines of an edge list show only by chance.
 */
public final class MetisLikeness {
  enum Verdict {
    METIS,
    /** A fault in it may mean that it is an edge list. */
    PROBABLY_METIS,
    EDGE_LIST
  }

  /** So many entries that agree, or that do not, are no accident. */
  private static final int CONVINCING = 32;

  /** Fewer mutual entries than a triangle has are common in a small edge list. */
  private static final int TRIANGLE = 6;

  private static final int MAX_COLUMNS = 4;

  private final LongArrayList header = new LongArrayList();
  private final IntArrayList offsets = IntArrayList.of(0);
  private final IntArrayList entries = new IntArrayList();
  private long vertices;
  private long edges;
  private boolean validHeader;
  private long leadingValues;
  private int step;

  private int lines;
  private int linesAsWideAsHeader;
  private int width;
  private boolean sameWidth = true;
  private int cutEntries;
  private int unpairedLines;

  private long mutual;
  private long oneSided;
  private long selfLoops;
  private long outOfRange;
  private long faults;

  private MetisLikeness() {}

  /** Returns null if more of the file is needed to tell. */
  static @Nullable Verdict judge(Head head, boolean announced, boolean headerRowGiven)
      throws IOException {
    MetisLikeness likeness = new MetisLikeness();
    TextScanner text = head.lines();
    likeness.readHeader(text);
    if (likeness.header.size() < 2) {
      return Verdict.METIS;
    }
    likeness.readRows(text);
    likeness.countSymmetry();
    return likeness.verdict(head, announced, headerRowGiven);
  }

  /** Returns whether the start of a file could be that of METIS, and is mostly symmetric. */
  static boolean isLikely(Head head) throws IOException {
    MetisLikeness likeness = new MetisLikeness();
    TextScanner text = head.lines();
    likeness.readHeader(text);
    likeness.readRows(text);
    likeness.countSymmetry();
    return likeness.isPossible() && likeness.mutual >= 2 * likeness.faults;
  }

  public static boolean isFmt(long fmt) {
    return Long.toString(fmt).matches("[01]{1,3}");
  }

  /** Writers differ in whether they count faulty edges, and some count both directions. */
  public static boolean counts(long claimed, long edges, long selfLoops, long listedNeighbors) {
    return claimed == edges
        || claimed == edges + selfLoops
        || claimed == listedNeighbors
        || 2 * claimed == listedNeighbors
        || 2 * claimed == listedNeighbors + selfLoops;
  }

  private void readHeader(TextScanner text) throws IOException {
    text.skipToValue();
    while (text.hasValue() && header.size() < MAX_COLUMNS) {
      header.add(text.nextCountOrNegative());
    }
    text.nextLine();
    vertices = headerValue(0);
    edges = headerValue(1);
    long fmt = headerValue(2);
    long ncon = headerValue(3);
    boolean knownFmt = isFmt(fmt);
    boolean weighted = !knownFmt || fmt / 10 % 10 == 1;
    validHeader =
        knownFmt
            && (weighted || ncon == 0)
            && header.longStream().allMatch(value -> value >= 0 && value <= Integer.MAX_VALUE);
    leadingValues = (knownFmt && fmt >= 100 ? 1 : 0) + (weighted ? Math.max(1, ncon) : 0);
    step = knownFmt && fmt % 10 == 1 ? 2 : 1;
  }

  private long headerValue(int index) {
    return index < header.size() ? header.getLong(index) : 0;
  }

  private void readRows(TextScanner text) throws IOException {
    while (!text.atEnd()) {
      boolean isRow =
          text.hasValue() || (leadingValues == 0 && !text.hasToken() && rows() < vertices);
      int values = 0;
      boolean endsInEntry = false;
      for (; text.hasValue(); values++) {
        long value = text.nextCountOrNegative();
        endsInEntry = values >= leadingValues && (values - leadingValues) % step == 0;
        if (endsInEntry) {
          entries.add(value > Integer.MAX_VALUE ? -1 : (int) value);
        }
      }
      text.nextLine();
      if (endsInEntry
          && !text.lastLineEnded()
          && rows() + 1 < vertices
          && inRange(entries.topInt())) {
        // It may be the start of a longer number, so it speaks for neither reading.
        entries.popInt();
        cutEntries++;
      }
      if (values > 0 && (values - leadingValues) % step != 0 && text.lastLineEnded()) {
        unpairedLines++;
      }
      if (isRow) {
        Arrays.sort(entries.elements(), offsets.topInt(), entries.size());
        offsets.add(entries.size());
      }
      if (values > 0) {
        sameWidth &= lines++ == 0 || values == width;
        width = values;
        linesAsWideAsHeader += values == header.size() ? 1 : 0;
      }
    }
  }

  private void countSymmetry() {
    int wholeRows = rows() - cutEntries;
    for (int v = 1; v <= rows(); v++) {
      for (int i = offsets.getInt(v - 1); i < offsets.getInt(v); i++) {
        int u = entries.getInt(i);
        outOfRange += inRange(u) ? 0 : 1;
        if (u != v && u >= 1 && u <= rows() && lists(u, v)) {
          mutual++;
        } else if (u <= wholeRows || u == v || u > vertices) {
          faults++;
          selfLoops += u == v ? 1 : 0;
          oneSided += u == v ? 0 : 1;
        }
      }
    }
  }

  private @Nullable Verdict verdict(Head head, boolean announced, boolean headerRowGiven)
      throws BadInputException {
    boolean whole = head.isWhole();
    Verdict edgeList = Verdict.EDGE_LIST;
    boolean mostlyAsHeader = 4L * linesAsWideAsHeader >= 3L * (lines - 1);
    boolean tabular =
        lines == 0
            || (sameWidth
                && (width == header.size()
                    || (header.size() == 2 && width > 2 && width <= MAX_COLUMNS)));
    Verdict metis =
        tabular || (lines > 2 && mostlyAsHeader) ? Verdict.PROBABLY_METIS : Verdict.METIS;
    boolean possible = isPossible();
    boolean complete = whole && possible && rows() == vertices;
    boolean symmetric =
        mutual > 2 * faults && (possible || mutual >= TRIANGLE * (vertices < 3 ? 2L : 1L));
    if (complete && (faults == 0 || !tabular)) {
      return metis;
    }

    if (whole
        && ((tabular && headerRowGiven) || (announced && !(symmetric && mutual >= TRIANGLE)))) {
      return edgeList;
    }
    if (!tabular) {
      // Unless it is announced, a ragged edge list is an error too; this picks the better message.
      boolean raggedList = announced || (lines > 2 && mostlyAsHeader);
      return raggedList && !possible && !symmetric ? edgeList : metis;
    }
    if (!whole) {
      if (symmetric && mutual >= CONVINCING) {
        return metis;
      }
      boolean ruledOut =
          faults > mutual + CONVINCING
              ? announced || headerRowGiven || !possible
              : mutual == 0 && (!validHeader || listed() > 4 * edges + CONVINCING);
      return ruledOut && !fitsHeader() ? edgeList : null;
    }
    // A header that counts the lines suits an edge list too, so symmetry must be clearer there.
    boolean countsLines = header.size() == 2 && lines == edges && mutual < 4 * faults;
    if (complete && countsMatch() && (countsLines || !symmetric)) {
      throw head.error(
          "could be METIS with faulty edges, or an edge list; give --format metis or --format"
              + " edge-list, or --header if the first line of an edge list gives its size");
    }
    // A weighted fmt is a sign in itself, and makes up for one fault.
    boolean cleanStart = possible && faults <= (headerValue(2) >= 10 ? 1 : 0);
    return symmetric || cleanStart || (!complete && fitsHeader()) ? metis : edgeList;
  }

  /** Returns whether a METIS file that can be read could start with these lines. */
  private boolean isPossible() {
    return validHeader
        && outOfRange + unpairedLines == 0
        && rows() <= vertices
        && edges <= vertices * vertices
        && (listed() <= 2 * edges
            || (mutual / 2 + oneSided <= edges && rows() == vertices && mutual > 0));
  }

  /** Returns whether the header's counts are just those of a METIS file with such lines. */
  private boolean fitsHeader() {
    if (!validHeader || vertices < 3 || lines == 0 || unpairedLines > 0) {
      return false;
    }
    boolean regular = listed() / lines * vertices == 2 * edges && rows() <= vertices + 1;
    return (rows() == vertices && listed() == 2 * edges)
        || (regular && outOfRange <= 1 && (width == header.size() || lines != edges));
  }

  private boolean countsMatch() {
    return counts(edges, mutual / 2 + oneSided, selfLoops, listed());
  }

  private boolean lists(int row, int vertex) {
    int from = offsets.getInt(row - 1);
    return Arrays.binarySearch(entries.elements(), from, offsets.getInt(row), vertex) >= 0;
  }

  private boolean inRange(int id) {
    return id >= 1 && id <= vertices;
  }

  private long listed() {
    return (long) entries.size() + cutEntries;
  }

  private int rows() {
    return offsets.size() - 1;
  }
}
