package dev.bellows.core.internal.formats.rows;

import dev.bellows.core.internal.formats.builder.OrderedNames;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.SuspectIds;
import dev.bellows.core.internal.formats.sniff.SetsLayout;
import dev.bellows.core.internal.formats.sniff.SetsLayout.Style;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.List;

/** Splits the cells of items in a table of sets, and numbers the items. */
final class ItemCells {
  /** The bytes of the no-break space and of the ideographic one. */
  private static final List<String> OTHER_SPACES = List.of("\302\240", "\343\200\200");

  private final Row row;
  private final byte[] bytes;
  private final SetsLayout layout;
  private final Reading reading;
  private final OrderedNames names;
  private final IntArrayList items = new IntArrayList();
  private boolean partedByMarks;
  private boolean partedBySpaces;

  /** The first item that looks like several, or -1. */
  private int likeList = -1;

  ItemCells(Row row, SetsLayout layout, Reading reading) {
    this.row = row;
    this.layout = layout;
    this.reading = reading;
    bytes = row.bytes();
    names = new OrderedNames(reading);
  }

  /** Returns whether a line may have more cells than the table has columns. */
  boolean spill() {
    return layout.spills() && layout.style() != Style.ONE;
  }

  /** Returns the items of the current line, in a list that is used again. */
  IntArrayList read() throws IOException {
    items.clear();
    int end = spill() ? row.filled() : Math.min(row.size(), layout.items() + 1);
    partedByMarks |= end > layout.items() + 1 && layout.grid().delimiter() == ';';
    for (int cell = layout.items(); cell < end; cell++) {
      if (layout.style() == Style.ONE) {
        addPart(row.start(cell), row.end(cell));
      } else {
        addList(row.start(cell), row.end(cell));
      }
    }
    return items;
  }

  private void addList(int from, int to) throws IOException {
    // Python and JSON put a list in brackets.
    boolean bracketed =
        to - from > 1
            && ((bytes[from] == '[' && bytes[to - 1] == ']')
                || (bytes[from] == '{' && bytes[to - 1] == '}'));
    int start = bracketed ? from + 1 : from;
    int end = bracketed ? to - 1 : to;
    for (int i = start; i < end; i++) {
      if (SetsLayout.MARKS.indexOf(bytes[i]) >= 0) {
        partedByMarks = true;
        addPart(start, i);
        start = i + 1;
      }
    }
    addPart(start, end);
  }

  private void addPart(int from, int to) throws IOException {
    int before = items.size();
    int start = -1;
    int end = -1;
    for (int i = from; i <= to; i++) {
      if (i < to && bytes[i] != ' ' && bytes[i] != '\t') {
        start = start < 0 ? i : start;
        end = i + 1;
      } else if (start >= 0 && (i == to || layout.style() == Style.WORDS)) {
        add(start, end);
        start = -1;
      }
    }
    partedBySpaces |= items.size() > before + 1;
  }

  private void add(int from, int to) throws IOException {
    int known = names.size();
    int item = names.of(bytes, from, to, row.line());
    items.add(item);
    if (item < known) {
      return;
    }
    String name = names.get(item);
    if (layout.style() != Style.ONE && count(name, "([{") != count(name, ")]}")) {
      throw reading.error(
          row.line(),
          "the item %s is part of something in brackets; in a list, names hold no separators"
              .formatted(names.quoted(item)));
    } else if (layout.style() == Style.WORDS && OTHER_SPACES.stream().anyMatch(name::contains)) {
      throw reading.error(
          row.line(),
          "the item %s holds a no-break or wide space; part items by plain spaces"
              .formatted(names.quoted(item)));
    } else if (likeList < 0 && count(name, " \t" + SetsLayout.MARKS) > 0) {
      likeList = item;
    }
  }

  private static long count(String name, String characters) {
    return name.chars().filter(c -> characters.indexOf(c) >= 0).count();
  }

  /** Returns the names of all items, and warns of those that may have been meant otherwise. */
  VertexIds names(boolean longForm) {
    if (partedByMarks && partedBySpaces) {
      reading.warn("parted the items by spaces as well as by marks such as ';'");
    } else if (likeList >= 0 && !longForm) {
      reading.warn(
          "took %s for one item, since %s"
              .formatted(
                  names.quoted(likeList),
                  layout.style() == Style.ONE
                      ? "the heading is in the singular; a column of lists is called 'items'"
                      : "marks such as ';' part the items"));
    }
    VertexIds ids = names.ids();
    SuspectIds.warnOf(ids, "an item", reading);
    return ids;
  }
}
