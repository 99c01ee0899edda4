package dev.bellows.core.internal.formats.rows;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Flag;
import dev.bellows.core.internal.formats.builder.GroupedNumbers;
import dev.bellows.core.internal.formats.builder.NameTable;
import dev.bellows.core.internal.formats.builder.OrderedNames;
import dev.bellows.core.internal.formats.builder.Packing;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.SuspectIds;
import dev.bellows.core.internal.formats.sniff.SetsLayout;
import dev.bellows.core.internal.formats.sniff.SetsSniffer;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Reads a table with a line for each set and its items, or for each set and one of them. */
public final class SetTableReader {
  private final SetsLayout layout;
  private final Reading reading;
  private final Row row;
  private final OrderedNames sets;
  private final ItemCells cells;
  private final Packing packing;
  private final BitSet withItems = new BitSet();

  // The long form repeats its weights, so each spelling is parsed and kept once.
  private final GroupedNumbers numbers;
  private final NameTable spellings = new NameTable();
  private final WeightColumn values = new WeightColumn();
  private final IntArrayList spellingOfSet = new IntArrayList();

  /** Whether they mean the same shows only once the decimal mark is known. */
  private final List<OtherSpelling> others = new ArrayList<>();

  private boolean hasLists;
  private int repeatedSet;
  private long repeatedAt;

  private record OtherSpelling(long line, int set, int spelling) {}

  private SetTableReader(Head head, SetsLayout layout, Reading reading) throws IOException {
    this.layout = layout;
    this.reading = reading;
    row = layout.grid().open(head, Row.LONG_LINE);
    sets = new OrderedNames(reading);
    cells = new ItemCells(row, layout, reading);
    packing = new Packing(reading);
    numbers =
        new GroupedNumbers(
            row.text(),
            reading.options().decimalMark().orElse(null),
            layout.grid().delimiter() == ';');
  }

  public static GraphFile read(Head head, Reading reading) throws IOException {
    SetsLayout layout = SetsSniffer.layout(head, reading.options(), reading.replacesWeights());
    layout.warnings().forEach(reading::warn);
    reading.addToReadAs(layout.summary());
    Stream.of(Flag.COLUMNS, Flag.HEADER, Flag.DELIMITER, Flag.WEIGHT_ATTRIBUTE, Flag.DECIMAL_MARK)
        .forEach(reading::noteUsed);
    return new SetTableReader(head, layout, reading).read();
  }

  private GraphFile read() throws IOException {
    while (row.next()) {
      if (!has(layout.items()) && Cells.isTotal(row.cell(0))) {
        reading.warn("took line " + row.line() + " for a total, and not for a set");
      } else {
        addLine();
      }
    }
    if (sets.size() == 0) {
      throw reading.error("the file lists no sets");
    }
    WeightColumn weights = layout.weight() < 0 ? null : weights();
    if (weights == null && !reading.replacesWeights()) {
      reading.warn("has no column of weights, so every set weighs 1");
    }
    reading.warn(
        "names that start with # or % need quotes; skipped",
        row.commentsLikeRows(true), "comment line");
    reading.warn("no items are listed for", sets.size() - withItems.cardinality(), "set");
    reading.warnIfCutOff(row.text());
    VertexIds ids = sets.ids();
    if (repeatedAt > 0) {
      SuspectIds.warnOf(ids, reading);
    }
    return packing.build(sets.size(), ids, weights, cells.names(repeatedAt > 0)::get);
  }

  private void addLine() throws IOException {
    if (row.filled() > layout.width() && !cells.spill()) {
      throw error(
          "the line has %s values, but the table has %s columns; part a set's items by spaces, and quote what holds the delimiter"
              .formatted(row.filled(), layout.width()));
    } else if (!has(layout.name())) {
      throw error("the set has no name");
    }
    int known = sets.size();
    int set = sets.of(row.bytes(), row.start(layout.name()), row.end(layout.name()), row.line());
    if (layout.weight() >= 0) {
      addWeight(set, set == known);
    }
    IntArrayList items = cells.read();
    for (int i = 0; i < items.size(); i++) {
      packing.add(items.getInt(i), set);
      withItems.set(set);
    }
    hasLists |= items.size() > 1;
    if (set < known && repeatedAt == 0) {
      repeatedSet = set;
      repeatedAt = row.line();
    }
    // Two bids of one bidder must not become one.
    if (hasLists && repeatedAt > 0) {
      throw reading.error(
          repeatedAt,
          "the set %s comes again, although lines list several items; give each set a name of its own, or call the column 'item' if a cell is one item"
              .formatted(sets.quoted(repeatedSet)));
    }
  }

  private void addWeight(int set, boolean first) throws BadInputException {
    int column = layout.weight();
    if (!has(column)) {
      if (first) {
        throw error("the set " + sets.quoted(set) + " has no weight");
      }
      return;
    }
    int spelling = spellings.intern(row.bytes(), row.start(column), row.end(column));
    if (spelling == values.size()) {
      values.add(numbers.parse(row.cell(column), spelling, row.line()));
    }
    if (first) {
      spellingOfSet.add(spelling);
    } else if (spelling != spellingOfSet.getInt(set)) {
      others.add(new OtherSpelling(row.line(), set, spelling));
    }
  }

  private WeightColumn weights() throws BadInputException {
    numbers.settle(values);
    WeightColumn weights = new WeightColumn();
    spellingOfSet.forEach(spelling -> weights.add(values.get(spelling)));
    for (OtherSpelling other : others) {
      if (values.get(other.spelling()).compareTo(weights.get(other.set())) != 0) {
        throw reading.error(
            other.line(),
            "the set %s weighs %s here, but %s further up"
                .formatted(
                    sets.quoted(other.set()),
                    TextScanner.printable(spellings.get(other.spelling())),
                    TextScanner.printable(spellings.get(spellingOfSet.getInt(other.set())))));
      }
    }
    return weights;
  }

  private boolean has(int column) {
    return column < row.size() && !row.isEmpty(column);
  }

  private BadInputException error(String cause) {
    return reading.error(row.line(), cause);
  }
}
