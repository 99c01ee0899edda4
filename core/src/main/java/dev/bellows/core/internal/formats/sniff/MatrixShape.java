package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How an adjacency matrix lies in a table.
 *
 * @param headings the cells above its columns, if it has any
 * @param skipsFirstRow whether the first row is those, or the size
 */
record MatrixShape(int size, List<String> headings, boolean skipsFirstRow, boolean namesRows) {
  /** No edge list has more columns of numbers. */
  private static final int WIDE = 8;

  /**
   * Returns the shape that the first rows point to. If the format is {@code given}, they need only
   * fit it.
   */
  static Optional<Dialect.Matrix> of(Table table, boolean given) {
    List<Line> rows = table.rows();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    List<String> first = rows.get(0).cells();
    List<String> afterCorner = first.subList(1, first.size());
    int width = rows.stream().mapToInt(Line::size).max().orElseThrow();
    List<MatrixShape> shapes =
        new ArrayList<>(
            List.of(
                new MatrixShape(afterCorner.size(), afterCorner, true, true),
                new MatrixShape(first.size(), first, true, true),
                new MatrixShape(width, List.of(), false, false),
                new MatrixShape(first.size(), first, true, false),
                new MatrixShape(width - 1, List.of(), false, true)));
    if (first.equals(List.of(Integer.toString(width)))) {
      shapes.add(new MatrixShape(width, List.of(), true, false));
    }
    return shapes.stream()
        .filter(shape -> shape.fits(table, given))
        .findFirst()
        .map(
            shape ->
                new Dialect.Matrix(
                    table.grid(shape.skipsFirstRow ? 1 : 0),
                    shape.size,
                    shape.headings,
                    shape.namesRows));
  }

  private boolean fits(Table table, boolean given) {
    List<Line> body = table.below(skipsFirstRow ? 1 : 0);
    int from = namesRows ? 1 : 0;
    List<String> names = Table.column(body, 0);
    if (size < 1
        || body.isEmpty()
        || body.size() > size
        || !Table.areDistinct(headings)
        || (headings.contains("") && !(namesRows && names.contains("")))
        || (namesRows && !Table.areDistinct(names))
        || !body.stream()
            .allMatch(
                row ->
                    row.size() <= from + size
                        && row.width() >= from + size
                        && row.cells().stream().skip(from).allMatch(Cells::isEntry))) {
      return false;
    }
    boolean complete = !table.isWhole() || body.size() == size;
    if (namesRows
        && headings.containsAll(names)
        && !headings.stream().allMatch(Cells::isNumber)
        && size > 1) {
      return true;
    }
    boolean numbered =
        headings.stream().noneMatch(Cells::isNumber)
            || Table.countUp(headings)
            || (namesRows && headings.containsAll(names));
    return complete && numbered && (given || (size > 2 && looksLikeOne(body, from)));
  }

  private boolean looksLikeOne(List<Line> body, int from) {
    int known = body.size();
    boolean bits =
        body.stream().allMatch(row -> row.cells().stream().skip(from).allMatch(Cells::isBit));
    boolean hollow =
        IntStream.range(0, known).allMatch(i -> Cells.isZero(body.get(i).cell(from + i)));
    boolean symmetric =
        IntStream.range(0, known)
            .allMatch(
                i ->
                    IntStream.range(0, i)
                        .allMatch(
                            j -> body.get(i).cell(from + j).equals(body.get(j).cell(from + i))));
    boolean zeros =
        body.stream()
            .anyMatch(
                row -> IntStream.range(from, from + size).anyMatch(i -> Cells.isZero(row.cell(i))));
    return bits
        || (size > 3 ? hollow || (zeros && (symmetric || size > WIDE)) : hollow && symmetric);
  }
}
