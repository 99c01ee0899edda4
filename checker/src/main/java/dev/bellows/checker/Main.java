package dev.bellows.checker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Arrays.stream;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** The checker by itself, on METIS files with whole weights. It mends nothing. */
public final class Main {
  /** Takes GRAPH CERTIFICATE [KERNEL]. Exits with 1 on a refusal, and with 2 on other faults. */
  public static void main(String[] files) {
    try (InputStream in = new FileInputStream(files[1])) {
      Graph graph = read(files[0]);
      Certificate it = Certificate.check(in, graph.size, claim -> graph);
      boolean reduction = it.claim().problem().equals("reduction");
      boolean fits = files.length == 2 || (reduction && it.kernel().isSameAs(read(files[2])));
      Refusal.unless(fits, "it does not end with that kernel");
      var claim = it.claim();
      int conditions = claim.included().length + claim.excluded().length;
      System.out.println("accepted: " + claim.problem() + ", " + conditions + " vertices fixed");
      System.out.print("weight " + it.weight() + ", upper bound " + it.bound());
      System.out.println(reduction ? " plus the kernel's optimum" : "");
    } catch (Refusal e) {
      System.err.println("refused: " + e.getMessage());
      System.exit(1);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      System.err.println("give GRAPH CERTIFICATE [KERNEL], the graphs in plain METIS: " + e);
      System.exit(2);
    }
  }

  private static Graph read(String file) throws IOException {
    InputStream raw = new ByteArrayInputStream(Files.readAllBytes(Path.of(file)));
    byte[] bytes = (file.endsWith(".gz") ? new GZIPInputStream(raw) : raw).readAllBytes();
    var text = new String(bytes, ISO_8859_1).lines().filter(line -> !line.startsWith("%"));
    long[][] lines = text.map(Main::numbers).toArray(long[][]::new);
    long format = lines[0].length > 2 ? lines[0][2] : 0;
    long[] weights = new long[Math.toIntExact(lines[0][0])];
    int[][] lists = new int[weights.length][];
    for (int v = 0; v < weights.length; v++) {
      weights[v] = format == 10 ? lines[v + 1][0] : 1;
      var neighbors = stream(lines[v + 1]).skip(format / 10).mapToInt(u -> Math.toIntExact(u - 1));
      lists[v] = neighbors.sorted().distinct().toArray();
    }
    Graph graph = new Graph(weights, lists, new int[0][]);
    for (int v = 0; v < weights.length; v++) {
      for (int u : lists[v]) {
        if (u == v || !graph.adjacent(u, v)) {
          throw new IOException("vertex " + (v + 1) + " has a loop or a one-sided edge");
        }
      }
    }
    boolean fits = stream(lists).mapToLong(list -> list.length).sum() == 2 * lines[0][1];
    fits &= stream(lines).skip(weights.length + 1L).allMatch(line -> line.length == 0);
    if (!fits || lines[0].length > 3 || (format != 0 && format != 10)) {
      throw new IOException("the header must have the vertices, the edges, and 0 or 10");
    }
    return graph;
  }

  private static long[] numbers(String line) {
    return stream(line.split("\\s+")).filter(s -> !s.isEmpty()).mapToLong(Long::valueOf).toArray();
  }
}
