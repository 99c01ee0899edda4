package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.internal.io.WeightsNames.Hint;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Tells a file of weights from an edge list. Both may be two columns of whole numbers, so the first
 * rows alone do not settle it, and the file's name counts too.
 */
public final class WeightsLikeness {
  /** Headings that cannot stand for the other end of an edge. */
  private static final Pattern ATTRIBUTE =
      Pattern.compile("(?i)|label|x|y|lat(itude)?|lon(gitude)?|type|group|colou?r");

  /** What a file is taken for. */
  public enum Verdict {
    /** A graph, or something that has nothing to do with weights. */
    OTHER,
    /** Perhaps a graph, though something about it speaks of weights. */
    POSSIBLE,
    /** No graph. It says something about each vertex, which need not be its weight. */
    DOUBTFUL,
    WEIGHTS
  }

  private final List<String> header;
  private final List<Line> body;
  private final int width;
  private final ReadOptions options;

  private WeightsLikeness(List<Line> rows, ReadOptions options) {
    boolean headed = rows.size() > 1 && rows.get(0).cells().stream().noneMatch(Cells::isNumber);
    header = headed ? rows.get(0).cells() : List.of();
    body = rows.subList(headed ? 1 : 0, rows.size());
    width = body.stream().mapToInt(Line::size).max().orElse(0);
    this.options = options;
  }

  /**
   * Looks at the start of a file.
   *
   * @param matched whether another file beside it has the name that its graph would have
   */
  public static Verdict of(Input file, boolean matched, ReadOptions options) {
    String path = file.name();
    Hint hint = WeightsNames.hint(path);
    if (hint == Hint.SUFFIX) {
      return Verdict.WEIGHTS;
    }
    Verdict otherwise = hint == Hint.NAME ? Verdict.POSSIBLE : Verdict.OTHER;
    if (!WeightsNames.mayBeTable(path)) {
      return otherwise;
    }
    WeightsLikeness table;
    try (InputStream in = file.opener().open()) {
      Head head = new Head(in, path, options);
      if (SetsSniffer.headed(head, options)
          .map(SetsSniffer::judge)
          .map(RowSniffer.Verdict::format)
          .isPresent()) {
        return Verdict.OTHER;
      }
      table = new WeightsLikeness(WeightsLayout.table(head).rows(), options);
    } catch (IOException reportedIfItIsRead) {
      return otherwise;
    }
    if (table.namesEnds()) {
      return Verdict.OTHER;
    }
    if (hint == Hint.NAME || (hint == Hint.FOLDER && matched)) {
      return table.mayBeWeights(matched) ? Verdict.WEIGHTS : Verdict.POSSIBLE;
    }
    return hint == Hint.VERTICES && (matched || WeightsNames.isGeneric(path))
        ? table.asListOfVertices()
        : table.byContent();
  }

  private boolean mayBeWeights(boolean matched) {
    if (width == 1 || (width == 2 && matched)) {
      return true;
    }
    return hasRowPerVertex()
        && body.stream().anyMatch(row -> row.cells().stream().anyMatch(Cells::isNumber))
        && (width == 2 || !header.isEmpty() || (matched && all(row -> row.size() == width)));
  }

  private Verdict asListOfVertices() {
    if (header.stream().anyMatch(this::namesWeights)) {
      return Verdict.WEIGHTS;
    }
    return hasRowPerVertex() && (width == 2 || !header.isEmpty()) ? Verdict.DOUBTFUL : byContent();
  }

  private Verdict byContent() {
    // The ends of an edge may be called v and w.
    if (header.stream().anyMatch(cell -> namesWeights(cell) && !cell.equalsIgnoreCase("w"))) {
      if (width <= 2) {
        return Verdict.WEIGHTS;
      }
      if (hasRowPerVertex() && header.stream().anyMatch(WeightsLayout::namesIds)) {
        return header.stream().allMatch(this::isOfOneVertex) ? Verdict.WEIGHTS : Verdict.POSSIBLE;
      }
    }
    return body.size() > 1 && (isColumnOfNumbers() || hasNumbersThatAreNoIds())
        ? Verdict.DOUBTFUL
        : Verdict.OTHER;
  }

  /** Bits are a solution, and numbers that count up are ids. */
  private boolean isColumnOfNumbers() {
    return width == 1
        && all(row -> Cells.isNumber(row.cell(0)))
        && !all(row -> row.cell(0).equals("0") || row.cell(0).equals("1"))
        && !Table.countUp(Table.column(body, 0));
  }

  private boolean hasNumbersThatAreNoIds() {
    return width == 2
        && hasRowPerVertex()
        && all(row -> Cells.isNumber(row.cell(1)))
        && (all(row -> !Cells.isNumber(row.cell(0)))
            || (!all(row -> !Cells.isFraction(row.cell(1)))
                && all(row -> !Cells.isFraction(row.cell(0)))));
  }

  private boolean namesEnds() {
    return !Headings.ends(header).isEmpty();
  }

  private boolean namesWeights(String heading) {
    return WeightsLayout.namesWeights(heading)
        || options.weightAttribute().filter(heading::equals).isPresent();
  }

  private boolean isOfOneVertex(String heading) {
    return namesWeights(heading)
        || WeightsLayout.namesIds(heading)
        || ATTRIBUTE.matcher(heading).matches();
  }

  private boolean hasRowPerVertex() {
    return Table.areDistinct(Table.column(body, 0));
  }

  private boolean all(Predicate<Line> test) {
    return body.stream().allMatch(test);
  }
}
