package dev.bellows.checker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An adversary makes up steps at random. Whichever the checker accepts must be true. */
class RandomStepsTest {
  private static final int TRIES = 30_000;

  private final Random random = new Random(1);
  private Bytes bytes = new Bytes();
  private int size;

  private Graph graph() {
    size = random.nextInt(2, 7);
    double density = random.nextDouble();
    boolean[][] edge = new boolean[size][size];
    for (int v = 0; v < size; v++) {
      for (int u = 0; u < v; u++) {
        edge[u][v] = random.nextDouble() < density;
        edge[v][u] = edge[u][v];
      }
    }
    int[][] lists = new int[size][];
    for (int v = 0; v < size; v++) {
      boolean[] row = edge[v];
      lists[v] = IntStream.range(0, size).filter(u -> row[u]).toArray();
    }
    return new Graph(
        random.longs(size, random.nextInt(5) == 0 ? -1 : 1, 5).toArray(), lists, new int[0][]);
  }

  private static long optimum(Graph graph) {
    long best = 0;
    for (int mask = 0; mask < 1 << graph.size; mask++) {
      int bits = mask;
      int[] set = IntStream.of(graph.living()).filter(v -> (bits >> v) % 2 == 1).toArray();
      if (IntStream.of(set).allMatch(v -> IntStream.of(set).noneMatch(u -> graph.adjacent(u, v)))) {
        best = Math.max(best, graph.weightOf(set));
      }
    }
    return best;
  }

  private int[] some(int most) {
    return random.ints(random.nextInt(Math.min(most, size) + 1), 0, size).toArray();
  }

  private void replace() {
    bytes.signed(random.nextInt(-3, 5)).vertices(some(4));
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      int edit = random.nextInt(1, 5);
      bytes.add(edit);
      switch (edit) {
        case 1 -> {
          bytes.add(random.nextInt(1, 5)).vertices(some(3));
          size++;
        }
        case 2 -> bytes.add(random.nextInt(size), random.nextInt(2) * random.nextLong(6));
        default -> bytes.add(random.nextInt(size), random.nextInt(size));
      }
    }
    bytes.add(0);
  }

  private void refutation(int depth) {
    int[] satellites = some(depth);
    bytes.add(random.nextInt(size)).vertices(satellites);
    IntStream.of(satellites).forEach(satellite -> refutation(depth - 1));
  }

  private void cover() {
    bytes.add(random.nextInt(3));
    for (int rows = random.nextInt(4); rows > 0; rows--) {
      int[] members = some(5);
      int kind = random.nextInt(3);
      bytes.add(random.nextInt(1, 8)).vertices(members).add(kind);
      bytes.add(random.longs(kind == 2 ? members.length : 0, 0, 4).toArray());
    }
    bytes.add(0).vertices(some(6));
  }

  private void passes() {
    int states = 1;
    for (int passes = random.nextInt(1, 4); passes > 0; passes--) {
      int[] next = random.ints(random.nextInt(1, 3), 0, size).toArray();
      bytes.vertices(next);
      int successors = states << next.length;
      states = 0;
      for (int id = successors; id > 0; id--) {
        int back = random.nextInt(4) == 0 ? random.nextInt(states + 1) : 0;
        if (random.nextInt(6) > 0) {
          bytes.add(id, back);
          states += back == 0 ? 1 : 0;
        }
      }
      bytes.add(0);
    }
  }

  /** Zeros follow, which end all nodes that are left. */
  private void nodes() {
    for (int hints = random.nextInt(5); hints > 0; hints--) {
      int hint = random.nextInt(3) * random.nextInt(size + 2) % (size + 2);
      int count = hint == 0 ? 0 : random.nextInt(4);
      bytes.add(hint).add(hint < 2 ? new long[0] : new long[] {count});
      bytes.add(random.longs(count, 0, hint == 1 ? size : 3).toArray());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 6, 7, 8})
  void noStepThatIsAcceptedLosesTheOptimum(int step) throws IOException {
    int accepted = 0;
    for (int tried = 0; tried < TRIES; tried++) {
      Graph graph = graph();
      Graph original = graph.induced(IntStream.range(0, size).toArray(), false);
      bytes = new Bytes().add(step);
      switch (step) {
        case 1 -> bytes.add(random.nextInt(5)).vertices(some(4));
        case 2 -> replace();
        case 3 -> {
          bytes.add(random.nextInt(size));
          refutation(2);
        }
        case 5 -> bytes.vertices(some(4)).add(1, random.nextInt(5)).vertices(some(1));
        case 6 -> cover();
        case 8 -> passes();
        default -> {
          bytes.add(Math.max(0, optimum(original) - random.nextInt(2)));
          nodes();
        }
      }
      try (Input in = new Input(new ByteArrayInputStream(bytes.add(new long[64]).gzip()))) {
        Proof proof = new Proof(graph, in);
        accepted++;
        long optimum = optimum(original);
        assertThat(Math.max(proof.aside, proof.offset + optimum(proof.graph)))
            .as("try %s", tried)
            .isGreaterThanOrEqualTo(optimum);
        assertThat(proof.bound).isGreaterThanOrEqualTo(optimum);
      } catch (Refusal expected) {
        // Most are.
      }
    }
    assertThat(accepted).isBetween(TRIES / 100, TRIES - TRIES / 10);
  }
}
