package dev.bellows.bench.internal.generate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Map labelling: a point may have one label, at one of its four corners, small or large. There is a
 * row for each point, and one for each maximal set of labels that overlap.
 */
public final class Labelling {
  /** The candidates of one point. */
  public static final int CANDIDATES = 8;

  /** A label's height, and its weight as a multiple of its point's. */
  private static final int SMALL = 2;

  private static final int LARGE = 3;
  private static final int UNIT = 100;

  /** A label is so many times as wide as it is high. */
  private static final int SHORTEST = 2;

  private static final int LONGEST = 6;
  private static final int CELL = LONGEST * LARGE * UNIT;

  /** Holds its left and bottom sides, but not the others. */
  private record Box(int left, int bottom, int right, int top) {
    boolean meets(Box other) {
      return left < other.right && other.left < right && bottom < other.top && other.bottom < top;
    }

    Box within(Box other) {
      return new Box(
          Math.max(left, other.left),
          Math.max(bottom, other.bottom),
          Math.min(right, other.right),
          Math.min(top, other.top));
    }
  }

  private final Box[] boxes;
  private final IntArrayList[] rowsOf;
  private int rows;

  private Labelling(int labels) {
    boxes = new Box[labels];
    rowsOf = Stream.generate(IntArrayList::new).limit(labels).toArray(IntArrayList[]::new);
  }

  /** Draws a map that one small label for each point would cover {@code density} times. */
  public static Packing draw(int count, double density, WeightLaw law, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long[] worth = law.draw(count, random.split());
    double side = SMALL * UNIT * Math.sqrt(count * (SHORTEST + LONGEST) / 2.0 / density);
    Points points = Points.random(count, random);
    Labelling map = new Labelling(count * CANDIDATES);
    long[] weights = new long[count * CANDIDATES];
    for (int point = 0, label = 0; point < count; point++, map.rows++) {
      int x = CELL + (int) (side * points.x[point] / Points.SIDE);
      int y = CELL + (int) (side * points.y[point] / Points.SIDE);
      int length = random.nextInt(SHORTEST * UNIT, LONGEST * UNIT + 1);
      for (int size = SMALL; size <= LARGE; size++) {
        for (int corner = 0; corner < 4; corner++, label++) {
          int left = x - corner % 2 * size * length;
          int bottom = y - corner / 2 * size * UNIT;
          map.boxes[label] = new Box(left, bottom, left + size * length, bottom + size * UNIT);
          map.rowsOf[label].add(map.rows);
          weights[label] = size * worth[point];
        }
      }
    }
    map.addOverlaps((int) side / CELL + 3);
    int[][] items = Arrays.stream(map.rowsOf).map(IntArrayList::toIntArray).toArray(int[][]::new);
    return new Packing("label,weight,items", weights, items);
  }

  /** No label is larger than a cell, so those that it meets begin in the nine around its own. */
  private void addOverlaps(int cells) {
    List<IntArrayList> grid =
        Stream.generate(IntArrayList::new).limit((long) cells * cells).toList();
    for (int label = 0; label < boxes.length; label++) {
      grid.get(boxes[label].bottom / CELL * cells + boxes[label].left / CELL).add(label);
    }
    for (int label = 0; label < boxes.length; label++) {
      Box box = boxes[label];
      IntArrayList met = new IntArrayList();
      for (int y = Math.max(box.bottom / CELL - 1, 0); y <= (box.top - 1) / CELL; y++) {
        for (int x = Math.max(box.left / CELL - 1, 0); x <= (box.right - 1) / CELL; x++) {
          grid.get(y * cells + x).intStream().filter(u -> box.meets(boxes[u])).forEach(met::add);
        }
      }
      addOverlapsEndingWith(label, met.toIntArray());
    }
  }

  /**
   * Boxes that meet in pairs have a common part. Its left side is that of the last of them from the
   * left, and its bottom that of any. They are a maximal set if no other box meets that part.
   */
  private void addOverlapsEndingWith(int last, int[] met) {
    Box box = boxes[last];
    int[] before =
        Arrays.stream(met)
            .filter(u -> boxes[u].left < box.left || (boxes[u].left == box.left && u <= last))
            .toArray();
    int[] bottoms =
        Arrays.stream(before).map(u -> Math.max(boxes[u].bottom, box.bottom)).distinct().toArray();
    for (int y : bottoms) {
      int[] row =
          Arrays.stream(before).filter(u -> boxes[u].bottom <= y && y < boxes[u].top).toArray();
      Box common = Arrays.stream(row).mapToObj(u -> boxes[u]).reduce(box, Box::within);
      if (Arrays.stream(met).filter(u -> common.meets(boxes[u])).count() == row.length
          && Arrays.stream(row).anyMatch(u -> u / CANDIDATES != last / CANDIDATES)) {
        Arrays.stream(row).forEach(u -> rowsOf[u].add(rows));
        rows++;
      }
    }
  }
}
