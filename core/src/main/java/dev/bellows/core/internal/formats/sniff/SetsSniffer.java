package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.sniff.SetsLayout.Style;
import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the names, the weights and the items in a table of sets. */
public final class SetsSniffer {
  private static final String THING = "(item|good|element|resource|member|load|leg|task)";
  private static final Predicate<String> ITEM = heading(THING + "([ _]?(id|name))?");
  private static final Predicate<String> ITEMS = heading(THING + "(s|[ _]?(ids|list))|bundle");
  private static final Predicate<String> SET = heading("(bid|set)([ _]?(id|name|no\\.?|number))?");
  private static final Predicate<String> NAME = heading("id|name");
  private static final Predicate<String> WEIGHT =
      heading("((bid|set)[ _]?)?(weight|price|value|profit|score|revenue|amount)s?( ?\\(.*\\))?");

  /** Spares other files the search for a header. */
  private static final Pattern MAY_BE_HEADER =
      Pattern.compile(
          "(?is)(?=.{0,999}$).*(^|[\\s,;|\"])(" + THING + "\\w*+|bundle)\"?($|[\\s,;|]).*");

  private static final Pattern MARK = Pattern.compile("[" + SetsLayout.MARKS + "]");
  private static final Pattern TWO_WORDS = Pattern.compile("[^\\s;,|][ \\t]++[^\\s;,|]");

  /** The name comes first, so what ends it is the delimiter, unless a weight and an item follow. */
  private static final Pattern AFTER_NAME =
      Pattern.compile("(?![^\\s;,|]++ ++[-+]?\\d[\\d.,]*+ )(?:\"[^\"]*+\"|[^\\t;,|])*+([\\t;,|])");

  private final Table table;
  private final ReadOptions options;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> headings;
  private final List<Line> rows;
  private final int width;

  private SetsSniffer(Table table, ReadOptions options, boolean headed) {
    this.table = table;
    this.options = options;
    rows = table.below(headed ? 1 : 0);
    int first = table.rows().get(0).width();
    headings =
        headed
            ? table.headings(
                rows.stream().allMatch(row -> row.opening() == '"' && row.width() == first + 1))
            : List.of();
    width =
        headed ? headings.size() : Math.min(3, rows.stream().mapToInt(Line::size).max().orElse(0));
  }

  private static Predicate<String> heading(String words) {
    return Pattern.compile(words, Pattern.CASE_INSENSITIVE).asMatchPredicate();
  }

  private static boolean isHeader(List<String> cells) {
    return cells.size() > 1
        && cells.stream().anyMatch(ITEM.or(ITEMS))
        && cells.stream().noneMatch(Cells::isNumber);
  }

  /**
   * Returns the table if a heading speaks of items. Only the header shows the delimiter, since the
   * lists below it have their own.
   */
  static Optional<Table> headed(Head head, ReadOptions options) throws IOException {
    if (options.headerRow().orElse(true)
        && head.firstLines(Table.MAX_TITLE_LINES + 2).stream()
            .anyMatch(MAY_BE_HEADER.asMatchPredicate())) {
      for (char mark : options.delimiter().map(String::valueOf).orElse("\t;,| ").toCharArray()) {
        Table table = new Table(head, mark, SetsSniffer::isHeader);
        if (!table.rows().isEmpty() && isHeader(table.rows().get(0).cells())) {
          return Optional.of(table);
        }
      }
    }
    return Optional.empty();
  }

  /** Customers and their items make a fine edge list, so it takes two more signs of sets. */
  static RowSniffer.Verdict judge(Table table) {
    SetsSniffer sniffer = new SetsSniffer(table, ReadOptions.defaults(), true);
    List<String> headings = sniffer.headings;
    List<Line> rows = sniffer.rows;
    int items = sniffer.itemsByHeading();
    if (!Headings.ends(headings).isEmpty()
        || 2 * rows.stream().filter(row -> row.width() < headings.size()).count() > rows.size()) {
      return RowSniffer.Verdict.of(null);
    }
    boolean named = headings.stream().anyMatch(SET);
    boolean weighted = headings.stream().anyMatch(WEIGHT);
    boolean plural = ITEMS.test(headings.get(items));
    boolean lists =
        plural
            && sniffer.lists(items).stream()
                .anyMatch(MARK.asPredicate().or(TWO_WORDS.asPredicate()));
    boolean narrow = headings.stream().filter(cell -> !cell.isEmpty()).count() <= 3;
    return (named && (weighted || lists)) || (weighted && lists && narrow)
        ? RowSniffer.Verdict.of(RowFormat.SET_PACKING)
        : new RowSniffer.Verdict(
            null,
            "if it lists sets and their items, give --format set-packing",
            named || lists || (weighted && narrow && (plural || sniffer.repeatsWeights())));
  }

  /** Returns whether the first column has names that recur, each time with the same weight. */
  private boolean repeatsWeights() {
    int weight = Headings.find(headings, WEIGHT);
    long names = Table.column(rows, 0).stream().distinct().count();
    return names < rows.size()
        && Table.column(rows, weight).stream().distinct().count() > 1
        && rows.stream().map(row -> List.of(row.cell(0), row.cell(weight))).distinct().count()
            == names;
  }

  /**
   * Looks at the start of a table of sets.
   *
   * @param weighed whether the weights come from elsewhere
   */
  public static SetsLayout layout(Head head, ReadOptions options, boolean weighed)
      throws IOException {
    Optional<Table> headed = headed(head, options);
    if (headed.isPresent()) {
      return new SetsSniffer(headed.get(), options, true).layout(weighed);
    }
    List<String> lines = head.firstLines(Table.MAX_TITLE_LINES + 2);
    Matcher mark = AFTER_NAME.matcher(lines.isEmpty() ? "" : lines.get(lines.size() - 1));
    char delimiter = options.delimiter().orElse(mark.lookingAt() ? mark.group(1).charAt(0) : ' ');
    Table table = new Table(head, delimiter, SetsSniffer::isHeader);
    if (table.rows().isEmpty()) {
      throw head.error("the file lists no sets");
    }
    Line first = table.rows().get(0);
    boolean words = first.cells().stream().noneMatch(WeightsLayout::isNumber);
    if (words
        && options.headerRow().isEmpty()
        && options.columns().stream().noneMatch(first.cells()::contains)
        && table.below(1).stream().noneMatch(Line::hasNumber)) {
      throw head.error(
          first.number(),
          "this row could name the columns or be a set; give --header to skip it, or --no-header if it is a set");
    }
    return new SetsSniffer(table, options, options.headerRow().orElse(words)).layout(weighed);
  }

  private SetsLayout layout(boolean weighed) throws BadInputException {
    boolean given = !options.columns().isEmpty();
    int items = given ? column(options.columns().get(1)) : itemsByHeading();
    int weight = weightByHeading(weighed);
    int name = given ? column(options.columns().get(0)) : nameBeside(weight, items);
    if (items < 0 && width <= 3) {
      // The usual order is name, weight and items, unless only the last column has numbers.
      boolean weightLast = weight == 2 || (weight < 0 && !hasNumbers(1) && hasNumbers(2));
      items = weightLast ? 1 : width - 1;
    }
    if (name < 0 || items < 0 || name == items || weight == name || weight == items) {
      throw error(
          "it is not clear which columns hold the sets' names and their items; name the two with --columns");
    }
    if (weight < 0 && width > 2) {
      weight = weightBeside(name, items, weighed);
    }
    table.doubt().ifPresent(warnings::add);
    return new SetsLayout(
        table.grid(headings.isEmpty() ? 0 : 1),
        headings,
        given && headings.isEmpty() ? Math.max(width, rows.get(0).width()) : width,
        name,
        weight,
        items,
        style(items),
        warnings);
  }

  private int itemsByHeading() {
    int plural = Headings.find(headings, ITEMS);
    return plural >= 0 ? plural : Headings.find(headings, ITEM);
  }

  private int weightByHeading(boolean weighed) throws BadInputException {
    Optional<String> attribute = options.weightAttribute();
    if (attribute.isPresent() && (!weighed || headings.contains(attribute.get()))) {
      return column(attribute.get());
    }
    if (headings.stream().filter(WEIGHT).count() > 1 && !weighed) {
      throw error("more than one column could hold the weights; name it with --weight-attribute");
    }
    return Headings.find(headings, WEIGHT);
  }

  private int nameBeside(int weight, int items) {
    List<Predicate<String>> surestFirst =
        List.of(SET, NAME, cell -> !cell.isEmpty(), String::isEmpty);
    IntPredicate free = column -> column != weight && column != items;
    return headings.isEmpty()
        ? 0
        : surestFirst.stream()
            .flatMapToInt(
                test -> IntStream.range(0, width).filter(free.and(i -> test.test(headings.get(i)))))
            .findFirst()
            .orElse(-1);
  }

  /** Returns the one column that is left, or -1 if the table need not have weights. */
  private int weightBeside(int name, int items, boolean weighed) throws BadInputException {
    int left = 3 - name - items;
    if (width == 3 && name == 0 && items < 3 && (headings.isEmpty() || !weighed)) {
      if (!headings.isEmpty()) {
        warnings.add(
            "took column %s for the weights; --weight-attribute names it"
                .formatted(Dialect.column(headings, left)));
      }
      return left;
    } else if (!weighed) {
      throw error("no column is called 'weight' or 'price'; name it with --weight-attribute");
    }
    return -1;
  }

  private int column(String name) throws BadInputException {
    if (!headings.contains(name) && !name.matches("[1-9]\\d{0,3}")) {
      throw error("no column is called " + TextScanner.quoted(name));
    }
    return headings.contains(name) ? headings.indexOf(name) : Integer.parseInt(name) - 1;
  }

  private boolean hasNumbers(int column) {
    return width > column && Table.column(rows, column).stream().allMatch(WeightsLayout::isNumber);
  }

  private Style style(int items) {
    if (items < headings.size() && ITEM.test(headings.get(items))) {
      return Style.ONE;
    }
    return lists(items).stream().anyMatch(MARK.asPredicate().and(TWO_WORDS.asPredicate()))
        ? Style.NAMES
        : Style.WORDS;
  }

  /** Returns the items of each row as they are written. */
  private List<String> lists(int items) {
    boolean spills = SetsLayout.spills(table.delimiter, items, width);
    return rows.stream()
        .map(
            row ->
                spills && row.size() > items
                    ? String.join("" + table.delimiter, row.cells().subList(items, row.size()))
                    : row.cell(items))
        .toList();
  }

  private BadInputException error(String cause) {
    return table.head.error(table.rows().get(0).number(), cause);
  }
}
