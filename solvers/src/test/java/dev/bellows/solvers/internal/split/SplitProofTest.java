package dev.bellows.solvers.internal.split;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TestChannel;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.spread.Board;
import dev.bellows.solvers.internal.spread.Note;
import dev.bellows.solvers.internal.spread.Note.Claim;
import dev.bellows.solvers.internal.spread.Note.Outcome;
import dev.bellows.solvers.internal.spread.Note.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SplitProofTest {
  private static final long COMPONENT = 7;

  private record Worker(TestChannel channel, Incumbent incumbent, SplitProof engine) {
    static Worker join(TestChannel.Exchange exchange, Graph graph) {
      TestChannel channel = exchange.join();
      Incumbent incumbent = new Incumbent(graph, new BitSet());
      return new Worker(
          channel,
          incumbent,
          new SplitProof(
              COMPONENT,
              incumbent,
              List.of(TestEngines.exact(incumbent, DenseSearch.all(new SearchGraph(graph)))),
              channel));
    }

    void work(Random random) {
      channel.board().drain().stream()
          .filter(finding -> finding.set() != null)
          .forEach(finding -> incumbent.absorb(finding.set()));
      engine.refresh(10);
      TestEngines.runFor(engine, random.nextInt(4));
    }
  }

  /** Splits at random vertices, and some of the parts again. */
  private static Split split(
      TestChannel channel,
      Graph graph,
      BitSet free,
      long parent,
      int part,
      int method,
      Random random) {
    List<Integer> vertices = new ArrayList<>(free.stream().boxed().toList());
    Collections.shuffle(vertices, random);
    vertices = vertices.subList(0, random.nextInt(Math.min(6, vertices.size()) + 1));
    Split split =
        new Split(
            random.nextLong(1, Long.MAX_VALUE), COMPONENT, parent, part, vertices, method, 1, 1);
    channel.send(List.of(split));
    BitSet left = (BitSet) free.clone();
    for (int i = 0; i < vertices.size(); i++) {
      left.clear(vertices.get(i));
      if (random.nextInt(4) == 0) {
        BitSet below = (BitSet) left.clone();
        Arrays.stream(graph.neighbors(vertices.get(i))).forEach(below::clear);
        split(channel, graph, below, split.id(), i, method, random);
      }
    }
    return split;
  }

  @Property(tries = 300, seed = "1")
  void anySplitAndAnyDeathsLeadToTheOptimumAndNeverToABoundBelowIt(@ForAll long seed) {
    Random random = new Random(seed);
    Graph graph = TestGraphs.awkward(random, random.nextInt(1, 30));
    long optimum = TestGraphs.optimum(graph);
    TestChannel.Exchange exchange = new TestChannel.Exchange();
    TestChannel witness = exchange.join();
    Split root =
        split(
            witness,
            graph,
            graph.verticesOutside(new BitSet()),
            Note.COMPONENTS,
            0,
            random.nextInt(Tactic.ALL.size() + 2),
            random);
    Worker[] workers = {Worker.join(exchange, graph), Worker.join(exchange, graph)};
    for (int step = 0; witness.board().bound(root) == Board.UNBOUNDED && step < 100_000; step++) {
      int turn = random.nextInt(workers.length);
      workers[turn].work(random);
      if (step < 200 && random.nextInt(8) == 0) {
        workers[turn].channel().kill();
        workers[turn] = Worker.join(exchange, graph);
      }
    }
    assertThat(witness.board().bound(root) / workers[0].incumbent().unit())
        .isEqualTo(optimum / workers[0].incumbent().unit());
    assertThat(
            witness.board().drain().stream()
                .filter(finding -> finding.set() != null)
                .mapToLong(finding -> graph.weightOf(finding.set()))
                .max())
        .hasValue(optimum);
  }

  @Test
  void aPartThatIsClaimedOrGivenBackLeavesTheSplitWithoutABound() {
    Board board = new Board();
    Split split = new Split(1, COMPONENT, Note.COMPONENTS, 0, List.of(3, 4), 0, 1, 1);
    board.note("a", split);
    board.note("a", new Claim(1, 0, 2, null));
    board.note("b", new Claim(1, 1, 3, null));
    board.note("b", new Outcome(1, 2, 3, 5L, 1));
    board.note("a", new Outcome(1, 0, 1, 9L, 1));
    assertThat(board.holder(1, 1)).isEqualTo("a");
    assertThat(board.freeSubproblems(split, 9, 5, Set.of("a", "b"))).isEmpty();
    assertThat(board.freeSubproblems(split, 9, 5, Set.of("b"))).hasValue(new Claim(1, 1, 2, "a"));
    board.note("a", new Outcome(1, 1, 2, null, 1));
    // A second split of the component has lost to the first, and so has what is proved of it.
    board.note("b", new Split(2, COMPONENT, Note.COMPONENTS, 0, List.of(), 0, 1, 1));
    board.note("b", new Outcome(2, 0, 1, 1L, 1));
    assertThat(board.bound(split)).isEqualTo(Board.UNBOUNDED);
    board.note("b", new Outcome(1, 1, 2, 7L, 1));
    assertThat(board.bound(split)).isEqualTo(9);
  }

  @Test
  void theSmallPartsOfOneSplitDoNotMakeAWorkerClaimManyOfAnother() {
    Random random = new Random(1);
    Graph graph = TestGraphs.random(random, 40, 0.5, () -> random.nextLong(1, 200));
    TestChannel.Exchange exchange = new TestChannel.Exchange();
    Worker worker = Worker.join(exchange, graph);
    List<Integer> all = IntStream.range(0, 40).boxed().toList();
    List<Integer> beside = all.stream().filter(v -> v > 0 && !graph.adjacent(0, v)).toList();
    Split root = new Split(1, COMPONENT, Note.COMPONENTS, 0, all, 0, 1, 1);
    worker.channel().send(List.of(root, new Split(2, COMPONENT, 1, 0, beside, 0, 1, 1)));

    while (worker.channel().board().bound(root) == Board.UNBOUNDED) {
      worker.work(random);
    }

    assertThat(exchange.log())
        .extracting(Map.Entry::getValue)
        .filteredOn(note -> note instanceof Claim claim && claim.split() == 1)
        .first()
        .isEqualTo(new Claim(1, 1, 2, null));
  }

  @Test
  void aPartThatLooksLongerThanTheGrainIsSplitAgain() {
    Random random = new Random(1);
    Graph graph = TestGraphs.random(random, 200, 0.15, () -> random.nextLong(1, 200));
    TestChannel.Exchange exchange = new TestChannel.Exchange();
    Worker worker = Worker.join(exchange, graph);
    Split root = new Split(1, COMPONENT, Note.COMPONENTS, 0, List.of(0), 0, 0.001, 1);
    worker.channel().send(List.of(root));
    while (worker.channel().board().bound(root) == Board.UNBOUNDED) {
      worker.work(random);
    }
    assertThat(exchange.log())
        .filteredOn(entry -> entry.getValue() instanceof Split)
        .hasSizeGreaterThan(1);
    assertThat(worker.incumbent().weight())
        .isEqualTo(Solvers.named("exact").solve(graph, SolverOptions.defaults()).weight());
  }
}
