package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.testing.Archives;
import dev.bellows.core.testing.Mutations;
import dev.bellows.core.testing.RandomGraphs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever a reader is given, it returns a result or a clear error, and takes no memory on the
 * input's word. The properties {@code fuzz.rounds} and {@code fuzz.seed} make a longer run.
 */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 500);
  private static final long SEED = Long.getLong("fuzz.seed", 0);
  private static final long MAX_BYTES = 32 << 20;

  /** An isolated vertex takes no room in some formats, so a small file can be a large graph. */
  private static final long MAX_BYTES_PER_ELEMENT = 400;

  private static final int MAX_MESSAGE_CHARS = 700;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private static final List<String> GRAPHS =
      List.of(
          "% a comment\n5 4 10\n4 2\n5 1 3\n6 2 4\n1.5 3 5\n2e1 4\n",
          "4 2\n2\n1 3\n2\n\n",
          "3 2 111 2\n1 4 1 2 7\n1 5 1 1 7 3 8\n1 6 1 2 8\n",
          "c a comment\np edge 4 3\nn 1 2.5\nn 2 3\nn 3 1e3\nn 4 1\ne 1 2\ne 2 3\ne 3 4\n",
          "p td 4 3\n1 2\n2 3\n3 4\n",
          "# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n10\t20\n20\t35\n35\t4000000000\n",
          "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n",
          "source;target;weight\r\n\"a;b\";Zürich;1,5\r\nZürich;c;2\r\nc;\"d \"\"e\"\"\";3\r\n",
          "a,b\nb,c\nc,a\n",
          "%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 3\n1 1 2.0\n2 1 -1e-3\n3 2 4\n",
          """
          <?xml version="1.0" encoding="UTF-8"?>
          <graphml><key id="w" for="node" attr.name="weight"><default>1</default></key>
          <graph edgedefault="undirected"><node id="a"><data key="w">2.5</data></node>
          <node id="b"/><node id="c"/><edge source="a" target="b"/><edge source="b" target="c"/>
          </graph></graphml>
          """,
          "graph [\n directed 0\n node [ id 0 label \"a &amp; b\" weight 2.5 g [ x 1 ] ]\n node [ id 1 label \"c\" weight 3 ]\n edge [ source 0 target 1 ]\n]\n",
          "{\"graph\": {}, \"nodes\": [{\"id\": [0, 1], \"weight\": 2}, {\"id\": \"b\", \"weight\": 1e2}], \"edges\": [{\"source\": [0, 1], \"target\": \"b\"}]}",
          "#x.py\n# GMT Thu Jan  1 00:00:00 1970\n# \na b c d\nb c\nc\nd\n",
          "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {'weight': 2}\n",
          ">>graph6<<DQc\n",
          ":Fa@x^\n",
          "~?@?" + "A".repeat(336) + "\n",
          "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
          ",a,b,c\na,0,1,0\nb,1,0,1.0\nc,0,1.0,0\n",
          "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n",
          "Conflicts,,\n,,\n,from,to\n0,a,b\n1,b,c\n2,c,d\n");

  /** By the name of their format. */
  private static final List<Map.Entry<String, String>> ROWS =
      List.of(
          Map.entry("set-packing", "bid,price,items\np,1.5,a b\nq,2,b c\nr,3e1,\"[c, d]\"\n"),
          Map.entry("set-packing", "set;item;weight\np;a;1,5\nq;a;2\nq;b;2\nr;b;3\n"),
          Map.entry("set-packing", "p 5 a b\nq 2 b\nr 4 b c\n"),
          Map.entry(
              "lp",
              """
              \\ a comment
              Maximize o: 2 x + 1.5e1 y[0] + z
              Subject To
               a: x + y[0] <= 1
               -2 x - 2 z >= -3
               r: 0 <= x + z <= 2
              Bounds 0 <= z <= inf
              Binary x y[0]
              General z
              End
              """),
          Map.entry(
              "mps",
              """
              NAME m
              OBJSENSE MAX
              ROWS
               N o
               L a
               G b
              COLUMNS
               m 'MARKER' 'INTORG'
               x o 2 a 1
                  y y       a                    1
               z o 3 b 1
              RHS
               r a 1
              RANGES
               g b 1
              BOUNDS
               BV B x
               UP B z 0
              ENDATA
              """),
          Map.entry("hmetis", "% c\n2 4 11\n1 1 2 3\n2 3 4\n5\n1.5\n2\n7\n"),
          Map.entry("hmetis", "2 4\n1 2 3\n3 4\n"),
          Map.entry("cats", "goods 2\nbids 3\ndummy 1\n0\t2.5\t0\t2\t#\n1 3 1 2 #\n2 4 1 #\n"));

  private final SplittableRandom random = new SplittableRandom(SEED);

  @TempDir Path folder;

  /** Reads a file, and returns the number of vertices and edges of what it holds. */
  private interface Reader {
    long read(byte[] file) throws IOException;
  }

  private interface Compressor {
    OutputStream around(OutputStream out) throws IOException;
  }

  @Test
  void graphs() throws IOException {
    List<byte[]> packed = new ArrayList<>();
    for (String graph : GRAPHS) {
      packed.add(graph.getBytes(UTF_16));
      packed.add(compress(graph, GZIPOutputStream::new));
      packed.add(compress(graph, out -> new BZip2CompressorOutputStream(out, 1)));
      packed.add(compress(graph, out -> new XZCompressorOutputStream(out, 0)));
    }
    fuzz(
        4 * ROUNDS,
        round -> Mutations.of(round % 8 == 0 ? any(packed) : any(GRAPHS).getBytes(UTF_8), random),
        file -> {
          ReadOptions options =
              ReadOptions.defaults()
                  .withStrict(random.nextInt(4) == 0)
                  .withRounding(random.nextBoolean());
          if (random.nextInt(4) == 0) {
            options = options.withFormat(any(List.of(GraphFormat.values())));
          }
          return checked(GraphFiles.read(new ByteArrayInputStream(file), "f", options, w -> {}));
        });
  }

  @Test
  void rows() throws IOException {
    for (Map.Entry<String, String> sample : ROWS) {
      fuzz(
          ROUNDS,
          round -> Mutations.of(sample.getValue().getBytes(UTF_8), random),
          file -> {
            ReadOptions options = ReadOptions.defaults().withStrict(random.nextInt(4) == 0);
            if (random.nextBoolean()) {
              options =
                  options.withFormatNamed((random.nextInt(4) == 0 ? any(ROWS) : sample).getKey());
            }
            return checked(GraphFiles.read(new ByteArrayInputStream(file), "f", options, w -> {}));
          });
    }
  }

  @Test
  void cliques() throws IOException {
    Files.writeString(folder.resolve("conflict_graph.txt"), "4 4\n1 2\n1 3\n2 3\n3 4\n");
    Files.writeString(folder.resolve("node_weights.txt"), "1 4\n2 6\n3 5\n4 7\n");
    fuzz(
        ROUNDS,
        round -> Mutations.of("1 2 3\n3 4\n".getBytes(UTF_8), random),
        file -> {
          Files.write(folder.resolve("cliques.txt"), file);
          GraphFile read = GraphFiles.read(folder, w -> {});
          assertThat(read.graph().edgeCount()).isEqualTo(4);
          return checked(read);
        });
  }

  @Test
  void archives() throws IOException {
    List<byte[]> archives = new ArrayList<>();
    for (String graph : GRAPHS) {
      Map<String, String> files = new TreeMap<>(Map.of("README.md", "Hello", "g/g.edges", graph));
      archives.add(Archives.zip(files));
      archives.add(Archives.tar(files));
    }
    fuzz(
        ROUNDS,
        round -> Mutations.of(any(archives), random),
        file -> {
          long elements = 0;
          for (GraphSource source : GraphSource.in(saved(file), ReadOptions.defaults())) {
            elements += checked(source.read(w -> {}));
          }
          return elements;
        });
  }

  @Test
  void weights() throws IOException {
    List<String> files =
        List.of(
            "1.5\n2\n3e2\n",
            "id;w\n1;1,5\n2;2\n3;\"3\"\n",
            "a 1\nb,2\n\"c\"\t3\n",
            "Prices,,\n,name,cost\n0,a,\"1,200.5\"\n1,b,2\n2,c,3\n,Total,\"1,205.5\"\n");
    fuzz(
        ROUNDS,
        round -> Mutations.of(any(files).getBytes(UTF_8), random),
        file -> {
          String graph = random.nextBoolean() ? "3 2\n2\n1 3\n2\n" : "source,target\na,b\nb,c\n";
          ReadOptions options = ReadOptions.defaults().withWeights(saved(file));
          return checked(
              GraphFiles.read(
                  new ByteArrayInputStream(graph.getBytes(UTF_8)), "f", options, w -> {}));
        });
  }

  @Test
  void solutions() throws IOException {
    Graph graph = Graph.builder().addVertices(1, 1, 1, 1).build();
    List<GraphFile> graphs =
        List.of(
            GraphFile.of(graph),
            GraphFile.of(graph, VertexIds.of(List.of("0", "a b", "#", "3")), WeightScale.ONE));
    List<String> files = List.of("1\n0\n0\n1\n", "% ids\n2\n4\n", "a b\n#\n0 3\n");
    fuzz(
        ROUNDS,
        round -> Mutations.of(any(files).getBytes(UTF_8), random),
        file -> {
          SolutionFormat format = any(Arrays.asList(null, SolutionFormat.BITS, SolutionFormat.IDS));
          assertThat(SolutionFiles.read(saved(file), any(graphs), format).length())
              .isLessThanOrEqualTo(graph.vertexCount());
          return 0;
        });
  }

  /** Most faults get a fitting checksum, or none would get past it. */
  @Test
  void traces() throws IOException {
    Graph graph = RandomGraphs.mesh(6, 1);
    Kernel kernel =
        Reducer.reduce(graph, ReducerOptions.defaults().withPreset("r15").withMaxCycles(2))
            .kernel();
    VertexIds ids =
        VertexIds.of(IntStream.range(0, graph.vertexCount()).mapToObj(v -> "v" + v).toList());
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    TraceFiles.write(
        new TraceFiles.Contents(kernel, GraphFile.of(graph, ids, WeightScale.ONE)), whole);
    ByteArrayOutputStream steps = new ByteArrayOutputStream();
    kernel.trace().writeTo(steps);
    byte[] head = Arrays.copyOf(whole.toByteArray(), whole.size() - steps.size());
    fuzz(
        2 * ROUNDS,
        round ->
            switch (round % 4) {
              case 0 -> Mutations.of(whole.toByteArray(), random);
              case 1 -> joined(forged(head), steps.toByteArray());
              default -> joined(head, forged(steps.toByteArray()));
            },
        file -> {
          Kernel read = TraceFiles.read(saved(file));
          BitSet set;
          try {
            set = read.lift(read.graph().makeMaximal(new BitSet()));
          } catch (IllegalStateException e) {
            assertThat(e).hasMessageContaining("the trace");
            return 0;
          }
          assertThat(read.original().conflict(set)).isEmpty();
          return 0;
        });
  }

  private static void fuzz(int rounds, Function<Integer, byte[]> files, Reader reader) {
    int results = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] file = files.apply(round);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try {
        long allowed = MAX_BYTES;
        try {
          allowed += MAX_BYTES_PER_ELEMENT * reader.read(file);
          results++;
        } catch (BadInputException e) {
          assertThat(e.getMessage())
              .hasSizeBetween(10, MAX_MESSAGE_CHARS)
              .doesNotContainPattern("\\p{Cc}|Exception|: null");
        }
        assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(allowed);
      } catch (IOException | RuntimeException | AssertionError | VirtualMachineError e) {
        throw new AssertionError("round " + round + " on " + HexFormat.of().formatHex(file), e);
      }
    }
    assertThat(results).as("files that were read").isBetween(rounds / 200, rounds - rounds / 10);
  }

  private static long checked(GraphFile file) {
    Graph graph = file.graph();
    for (int v = 0; v < graph.vertexCount(); v++) {
      for (int i = 0; i < graph.degree(v); i++) {
        assertThat(graph.adjacent(graph.neighbor(v, i), v)).isTrue();
      }
    }
    file.ids()
        .ifPresent(
            ids ->
                assertThat(IntStream.range(0, ids.size()).mapToObj(ids::get))
                    .doesNotHaveDuplicates());
    return graph.vertexCount() + graph.edgeCount();
  }

  /** Damages a block's content, and ends it with the checksum of what it then holds. */
  private byte[] forged(byte[] block) {
    for (int length = block.length - 1; ; length--) {
      byte[] content = Arrays.copyOf(block, length);
      if (Arrays.equals(sealed(content), block)) {
        return sealed(Mutations.of(content, random));
      }
    }
  }

  private static byte[] sealed(byte[] content) {
    CRC32 checksum = new CRC32();
    checksum.update(content);
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    block.writeBytes(content);
    long rest = checksum.getValue();
    for (; rest > 0x7f; rest >>>= 7) {
      block.write((int) (rest & 0x7f) | 0x80);
    }
    block.write((int) rest);
    return block.toByteArray();
  }

  private static byte[] joined(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  private static byte[] compress(String text, Compressor compressor) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = compressor.around(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private Path saved(byte[] file) throws IOException {
    return Files.write(folder.resolve("f"), file);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
