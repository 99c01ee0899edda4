package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.BadInputException;
import dev.bellows.core.testing.BruteForce;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whatever the format, the graph has just the sets that the rows allow, with their weights. */
class RandomPackingsTest {
  private static final int SETS = 6;
  private static final int ROWS = 4;

  private final SplittableRandom random = new SplittableRandom(25);
  private final BigDecimal[] weights = new BigDecimal[SETS];
  private final int[][] matrix = new int[ROWS][SETS];
  private final int[] sides = new int[ROWS];

  /** L, G or E for each row. */
  private final char[] types = new char[ROWS];

  @Test
  void packingsAgreeWithABruteForceOverTheirRows() throws IOException {
    for (int round = 0; round < 200; round++) {
      for (int row = 0; row < ROWS; row++) {
        types[row] = 'L';
        sides[row] = 1;
        for (int set = 0; set < SETS; set++) {
          matrix[row][set] = set % ROWS == row || random.nextInt(4) == 0 ? 1 : 0;
        }
      }
      drawWeights();
      Map<String, String> files =
          Map.of(
              "set-packing",
              round % 2 == 0 ? wide() : tall(),
              "lp",
              lp(),
              "mps",
              mps(),
              "hmetis",
              hmetis(),
              "cats",
              cats());
      for (Map.Entry<String, String> file : files.entrySet()) {
        assertThat(setsOf(file.getValue(), file.getKey())).as(file.getValue()).isEqualTo(allowed());
      }
    }
  }

  @Test
  void anyLinearProgramIsRefusedOrReadExactly() throws IOException {
    int read = 0;
    for (int round = 0; round < 3_000; round++) {
      for (int row = 0; row < ROWS; row++) {
        types[row] = "LLLGGE".charAt(random.nextInt(6));
        int sign = types[row] == 'G' ? -1 : 1;
        sides[row] = sign * random.nextInt(4);
        for (int set = 0; set < SETS; set++) {
          matrix[row][set] = random.nextInt(3) == 0 ? sign * random.nextInt(-1, 5) : 0;
        }
      }
      drawWeights();
      String text = round % 2 == 0 ? lp() : mps();
      try {
        assertThat(setsOf(text, round % 2 == 0 ? "lp" : "mps")).as(text).isEqualTo(allowed());
        read++;
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(": row 'r");
      }
    }
    assertThat(read).isBetween(300, 2_700);
  }

  private void drawWeights() {
    for (int set = 0; set < SETS; set++) {
      weights[set] = BigDecimal.valueOf(random.nextInt(-100, 1_000), 2);
    }
  }

  /** Returns the weight of each choice of sets, by its bits, that meets all rows. */
  private Map<Integer, BigDecimal> allowed() {
    Map<Integer, BigDecimal> allowed = new TreeMap<>();
    for (int bits = 0; bits < 1 << SETS; bits++) {
      BitSet chosen = BitSet.valueOf(new long[] {bits});
      IntPredicate isMet =
          row -> {
            int excess = chosen.stream().map(set -> matrix[row][set]).sum() - sides[row];
            return excess == 0 || types[row] == (excess < 0 ? 'L' : 'G');
          };
      if (IntStream.range(0, ROWS).allMatch(isMet)) {
        allowed.put(
            bits,
            chosen.stream()
                .mapToObj(set -> weights[set])
                .reduce(new BigDecimal("0.00"), BigDecimal::add));
      }
    }
    return allowed;
  }

  private static Map<Integer, BigDecimal> setsOf(String text, String format) throws IOException {
    GraphFile file =
        GraphFiles.read(
            new ByteArrayInputStream(text.getBytes(UTF_8)),
            "g",
            ReadOptions.defaults().withFormatNamed(format),
            warning -> {});
    Map<Integer, BigDecimal> sets = new TreeMap<>();
    BruteForce.forEachIndependentSet(
        file.graph(),
        set -> {
          if (file.selfLoops().firstIn(set).isEmpty()) {
            sets.put(
                set.stream()
                    .map(v -> 1 << (Integer.parseInt(file.idOf(v).replace("x", "")) - 1))
                    .sum(),
                file.weightOf(set).setScale(2));
          }
        });
    return sets;
  }

  private static String each(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(joining());
  }

  private String membersOf(int row, IntFunction<String> text) {
    return each(SETS, set -> matrix[row][set] == 0 ? "" : text.apply(set));
  }

  private String rowsOf(int set, IntFunction<String> text) {
    return each(ROWS, row -> matrix[row][set] == 0 ? "" : text.apply(row));
  }

  private String wide() {
    return "bid,price,items\n"
        + each(
            SETS,
            set -> "x%s,%s,%s\n".formatted(set + 1, weights[set], rowsOf(set, row -> " r" + row)));
  }

  private String tall() {
    return "item;set;weight\n"
        + each(
            ROWS,
            row -> membersOf(row, set -> "r%s;x%s;%s\n".formatted(row, set + 1, weights[set])));
  }

  private String cats() {
    return "goods %s\nbids %s\ndummy 1\n".formatted(ROWS - 1, SETS)
        + each(
            SETS,
            set ->
                "%s\t%s%s\t#\n".formatted(set + 1, weights[set], rowsOf(set, row -> "\t" + row)));
  }

  private String hmetis() {
    return "%s %s 10\n".formatted(ROWS, SETS)
        + each(ROWS, row -> membersOf(row, set -> (set + 1) + " ") + "\n")
        + each(SETS, set -> weights[set] + "\n");
  }

  private String lp() {
    IntFunction<String> constraint =
        row ->
            " r%s:%s %s %s\n"
                .formatted(
                    row,
                    membersOf(row, set -> " + %s x%s".formatted(matrix[row][set], set + 1)),
                    List.of("<=", ">=", "=").get("LGE".indexOf(types[row])),
                    sides[row]);
    return "Maximize\n"
        + each(SETS, set -> " + %s x%s\n".formatted(weights[set], set + 1))
        + "Subject To\n"
        + each(ROWS, constraint)
        + "Binary\n"
        + each(SETS, set -> " x" + (set + 1))
        + "\nEnd\n";
  }

  private String mps() {
    return "NAME\nROWS\n N cost\n"
        + each(ROWS, row -> " %s r%s\n".formatted(types[row], row))
        + "COLUMNS\n"
        + each(
            SETS,
            set ->
                " x%s cost %s\n".formatted(set + 1, weights[set].negate())
                    + rowsOf(set, row -> " x%s r%s %s\n".formatted(set + 1, row, matrix[row][set])))
        + "RHS\n"
        + each(ROWS, row -> " rhs r%s %s\n".formatted(row, sides[row]))
        + "BOUNDS\n"
        + each(SETS, set -> " BV b x" + (set + 1) + "\n")
        + "ENDATA\n";
  }
}
