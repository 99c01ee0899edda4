package dev.bellows.cli.internal.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.bench.internal.generate.Model;
import dev.bellows.cli.Outcome;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GenerateCommandTest {
  @TempDir Path folder;

  private Outcome run(String flags) {
    String separated = ("generate " + flags + " --output ").replace(' ', '\n');
    return Outcome.of((separated + folder.resolve("g")).lines().toArray());
  }

  private Graph generate(String flags) throws IOException {
    run(flags).succeeded();
    return GraphFiles.read(folder.resolve("g"), warning -> fail(warning)).graph();
  }

  @ParameterizedTest
  @EnumSource
  void everyModelFollowsItsSeedAndHandlesTinySizes(Model model) throws IOException {
    for (int n = 0; n < 5; n++) {
      assertThat(generate(model + " --vertices " + n).vertexCount()).isEqualTo(n);
    }
    String flags = model + " --vertices 300 --seed ";
    assertThat(generate(flags + 1))
        .isEqualTo(generate(flags + 1))
        .isNotEqualTo(generate(flags + 2));
  }

  @ParameterizedTest
  @CsvSource({
    "gnm --vertices 500 --edges 700, 700, 0",
    "gnm --vertices 50 --edges 1225, 1225, 0",
    "grid --vertices 100, 180, 0",
    "delaunay --vertices 5000, 15000, 1",
    "preferential --vertices 2000 --edges 7000, 7000, 1",
    "geometric --vertices 5000, 25000, 3",
    "geometric --vertices 1000 --edges 200000, 200000, 5"
  })
  void hasTheEdgesAskedFor(String flags, long edges, double tolerance) throws IOException {
    assertThat(generate(flags).edgeCount()).isCloseTo(edges, withinPercentage(tolerance));
  }

  @ParameterizedTest
  @CsvSource({
    "unit, 1, 1, 1",
    "uniform:3:7, 3, 7, 5",
    "binomial:2, 1, 2, 1.25",
    "binomial:500, 190, 310, 250"
  })
  void weightsFollowTheirLaw(String law, long min, long max, double mean) throws IOException {
    Graph graph = generate("grid --vertices 5000 --random-weights " + law);
    LongSummaryStatistics weights =
        IntStream.range(0, 5000).mapToLong(graph::weight).summaryStatistics();
    assertThat(weights.getMin()).isGreaterThanOrEqualTo(min);
    assertThat(weights.getMax()).isLessThanOrEqualTo(max);
    assertThat(weights.getAverage()).isCloseTo(mean, withinPercentage(1.5));
  }

  @ParameterizedTest
  @CsvSource({"auction --bids 50 --items 20, 50", "labels --points 20, 160"})
  void aPackingFollowsItsSeed(String flags, int sets) throws IOException {
    JsonNode keys = run(flags + " --seed 1 --json").succeeded().json();
    String first = Files.readString(folder.resolve("g"));

    assertThat(keys.get("vertices").asInt()).isEqualTo(sets);
    assertThat(first).hasLineCount(sets + 1);
    run(flags + " --seed 1").succeeded();
    assertThat(folder.resolve("g")).hasContent(first);
    run(flags + " --seed 2").succeeded();
    assertThat(folder.resolve("g")).content().isNotEqualTo(first);
  }

  @Test
  void aBidPaysForEachOfItsItems() {
    run("auction --bids 1 --items 3 --items-per-bid 3:3 --random-weights uniform:5:5").succeeded();

    assertThat(folder.resolve("g")).hasContent("bid,price,items\nb1,15,i1 i2 i3");
  }

  @Test
  void refusesWhatCannotBeGenerated() {
    run("gnm --vertices 4 --edges 7").assertRefused("--edges must be 0 to 6");
    run("grid --vertices 4 --edges 2").assertRefused("does not apply");
    run("grid").assertRefused("needs --vertices");
    run("auction --vertices 4").assertRefused("--vertices does not apply");
    run("auction --bids 4 --items 10").assertRefused("MAX <= 10");
    run("labels --points 4 --density NaN").assertRefused("--density");
    run("grid --vertices -1").assertRefused("--vertices");
    run("grid --vertices 4 --random-weights uniform:5:2").assertRefused("MIN <= MAX");
    run("grid --vertices 99 --random-weights uniform:1:" + "9".repeat(18)).assertRefused("sum");
  }
}
