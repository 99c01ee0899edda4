package dev.bellows.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.bellows.cli.Child;
import dev.bellows.cli.Outcome;
import dev.bellows.core.internal.io.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

@DisabledOnOs(OS.WINDOWS)
class BenchSolveTest {
  private static final String BELLOWS = "\"Bellows auto, 1 thread\"";

  @TempDir Path graphs;
  @TempDir Path folder;
  @TempDir Path out;

  /** The ends of this path weigh 4 together, and its middle 3. */
  @BeforeEach
  void writePath() throws IOException {
    Files.writeString(graphs.resolve("path.graph"), "3 2 10\n2 2\n3 1 3\n2 2\n");
  }

  private Outcome bench(String... flags) {
    Stream<Object> always = Stream.of("bench", "--solve", graphs, "--out", out, "--threads=1");
    return Outcome.of(Stream.concat(always, Stream.of(flags)).toArray());
  }

  private String reference(String rows) throws IOException {
    return "--reference="
        + Files.writeString(folder.resolve("known.tsv"), "instance\tbest\tproven\n" + rows);
  }

  /** Returns a peer that runs {@code script}, with the graph as $0 and the solution as $1. */
  private static String peer(String script) {
    return "--peer=sh -c '" + script + "' {graph} {solution}";
  }

  /** Returns the rows with T for the seconds, and without the engine that proved the result. */
  private List<String> rows() throws IOException {
    return Files.readAllLines(out.resolve("results.csv")).stream()
        .skip(1)
        .map(row -> row.replaceFirst("(,[^,]*){5}$", ""))
        .map(row -> row.replaceFirst("(true|false),[\\d.]+,((?:[^,]*,){3})[^,]*", "$1,T,$2"))
        .toList();
  }

  @Test
  void peersRunBesideBellowsOnTheGraphsThatTheyTake() throws Exception {
    Files.writeString(graphs.resolve("unit $(x).graph"), "4 3\n2\n1 3\n2 4\n3\n");
    Outcome outcome =
        bench(
            reference("path\t4\tyes\nunit $(x)\t1\tno\n"),
            peer("grep -q \"p td 4 3\" \"$0\" && printf \"c hi\\ns vc 4 2\\n2\\n3\\n\" >\"$1\""),
            "--peer-name=<cover>",
            "--peer-format=pace",
            "--peer-solution=cover",
            "--peer-exact",
            peer("echo 2 >\"$1\"; echo bound 5.5"),
            "--peer-name=small",
            "--peer-max-vertices=3",
            "--peer-bound=bound (.*)",
            "--peer-proof=optimal");

    assertThat(outcome.succeeded().out()).contains("weight 3, upper bound 5, missing");
    assertThat(Files.readAllLines(out.resolve("results.csv")).get(0))
        .isEqualTo(
            "instance,contender,proved,seconds,weight,upper_bound,gap,proved_by,verdict,status,verified,version,seed,threads,worker,work");
    assertThat(Files.readAllLines(out.resolve("results.csv")).get(1))
        .matches(".*," + Pattern.quote(Release.VERSION) + ",0,1,\\d+@.+,\\d+\\.\\d{6}");
    assertThat(rows())
        .containsExactly(
            "path," + BELLOWS + ",true,T,4,4,0,,matching,proved,true",
            "path,<cover>,false,,,,,,,not_run,",
            "path,small,false,T,3,5,0.4,,missing,open,true",
            "unit $(x)," + BELLOWS + ",true,T,2,2,0,,beating,proved,true",
            "unit $(x),<cover>,true,T,2,2,0,,beating,proved,true",
            "unit $(x),small,false,,,,,,,not_run,");
    assertThat(out.resolve("results.md"))
        .content()
        .contains(
            "| Bellows auto, 1 thread | 2 | 2 | 2 | 0% |",
            "| small | 1 | 0 | 0 | 40.00% |",
            "| peers together | 2 | 1 | 1 | - |",
            "| path | 4 | 4 (0%) | not run | 3 (40.00%) missing |");
    Document plot =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out.resolve("cactus.svg").toFile());
    assertThat(plot.getDocumentElement().getTextContent())
        .contains("of 2", "Bellows auto, 1 thread: 2", "<cover>: 1", "small: 0");
    bench().assertRefused("--overwrite");
  }

  @Test
  void listsGiveAContenderEachAndWeightsKeepTheUnitsOfTheInput() throws IOException {
    Path weights = Files.writeString(folder.resolve("weights"), "0.5\n0.25\n0.75\n");
    Outcome outcome =
        bench(
            "--json",
            "--solver=auto,local-search",
            "--weights=" + weights,
            "--max-cycles=1",
            reference("path\t1.250\tyes\n"),
            peer("echo 1 0 1 >\"$1\"") + " {threads}",
            "--peer-solution=bits");

    assertThat(outcome.succeeded().out().lines())
        .allMatch(line -> line.contains("\"weight\":1.25,") && line.contains("\"matching\""))
        .map(line -> line.replaceAll(".*\"contender\":\"([^\"]*).*", "$1"))
        .containsExactly(
            "Bellows auto, 1 thread", "Bellows local-search, 1 thread", "peer, 1 thread");
  }

  @Test
  void aContradictionOfTheReferenceIsPrintedAndIsNoProof() throws IOException {
    Outcome outcome = bench(reference("path\t5\tno\n"));

    String message = "Bellows auto, 1 thread on path: it proves 4, but the reference reaches 5";
    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err()).contains("contradiction: " + message);
    assertThat(out.resolve("results.md")).content().contains("## Contradictions", message);
    assertThat(rows())
        .containsExactly("path," + BELLOWS + ",false,T,4,4,0,,contradicting,proved,true");
  }

  @Test
  void aBetterSetRefutesAProofWhereTheReferenceIsSilent() throws IOException {
    Outcome outcome = bench(reference("other\t1\tno\n"), peer("echo 2 >\"$1\""), "--peer-exact");

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err())
        .contains(
            "does not list path",
            "peer on path: it proves 3, but Bellows auto, 1 thread has a set of 4");
  }

  @Test
  void everyFailureIsReportedAndTheOthersStillRun() throws IOException {
    Outcome outcome =
        bench(
            peer("echo 1 2 >\"$1\""),
            "--peer-name=a",
            peer("echo 9 >\"$1\""),
            "--peer-name=b",
            peer("echo broken; exit 3"),
            "--peer-name=c",
            peer("true"),
            "--peer-name=d",
            peer("echo 2 >\"$1\"; echo 4"),
            "--peer-name=e",
            "--peer-weight=(\\d+)",
            peer("echo 2 >\"$1\"; echo 1"),
            "--peer-name=f",
            "--peer-bound=(\\d+)",
            "--peer=echo many {graph}",
            "--peer-name=g",
            "--peer-weight=^(\\w+)",
            "--peer=echo 3.9999999 optimal {graph}",
            "--peer-name=h",
            "--peer-weight=^(\\S+)",
            "--peer-proof=optimal");

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err())
        .contains(
            "a on path: its set is not independent: vertices 1 and 2",
            "vertex 9 is out of range",
            "c on path: exit code 3: broken",
            "d on path: it wrote no {solution}",
            "e on path: its set weighs 3, but it says 4",
            "f on path: its bound 1 is below its weight 3",
            "g on path: --peer-weight finds 'many'");
    assertThat(rows()).filteredOn(row -> row.contains("failed")).hasSize(7);
    assertThat(rows()).endsWith("path,h,true,T,4,4,0,,,proved,false");
  }

  @Test
  void aPeerIsKilledWithItsChildrenAndKeepsTheWeightThatItReported() throws IOException {
    Path pid = folder.resolve("pid");
    String script =
        "sleep 600 & echo $! >\"$2\"; printf \"best 3\\nbest 1\"; echo 1 2 >\"$1\"; wait";
    bench(
            "--time-limit=2",
            peer(script) + " '" + pid + "'",
            "--peer-weight=best (.*)",
            "--peer-exact")
        .succeeded();

    assertThat(rows()).endsWith("path,peer,false,T,3,,,,,stopped,false");
    long child = Long.parseLong(Files.readString(pid).strip());
    // A killed process that nobody has reaped yet has no command.
    await().until(() -> ProcessHandle.of(child).flatMap(p -> p.info().command()).isEmpty());
  }

  @Test
  void anInterruptedBenchmarkKeepsItsFinishedRuns() throws Exception {
    String[] arguments = {
      "bench",
      "--solve",
      graphs.toString(),
      "--out=" + out,
      "--threads=1",
      "--time-limit=1h",
      peer("sleep 600")
    };
    try (Child child = Child.bellows(folder, List.of(), arguments)) {
      child.awaitText(child.out(), "proved");
      child.signal("INT");
      assertThat(child.outcome().exitCode()).isEqualTo(1);
    }
    assertThat(rows()).containsExactly("path," + BELLOWS + ",true,T,4,4,0,,,proved,true");
    assertThat(out.resolve("results.md"))
        .content()
        .contains("| path | 4 | 4 (0%) | - |", "interrupted");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --solver=fast                                             | fast
          --preset=quick                                            | quick
          --seed=1,2                                                | one --seed
          --time-limit=1,2                                          | one --time-limit
          --time-limit=0                                            | 1ms or more
          --warm-up=1                                               | --warm-up
          --reference=absent.tsv                                    | absent.tsv
          --peer=x {graph} {kernel}                                 | {solution}
          --peer=x {graph}                                          | --peer-weight
          --peer=x {graph};--peer-weight=w                          | parentheses
          --peer=x {graph};--peer-solution=bits                     | needs {solution}
          --peer=x {graph} {solution};--peer-seconds=(.)            | do not go with --solve
          --peer=x {graph} {solution};--peer-exact;--peer-proof=p   | only one
          --peer=x {graph} {solution};--peer-max-vertices=0         | positive
          --peer=x {graph} {solution};--peer=y {graph} {solution}   | --peer-name
          """)
  void badFlagsAreRefusedBeforeAnythingIsWritten(String flags, String cause) {
    bench(flags.split(";", -1)).assertRefused(cause);
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void theFlagsOfSolvingNeedSolve() {
    String peer = "--peer=cp {graph} {kernel}";
    Outcome.of("bench", graphs, "--out", out, "--solver=auto").assertRefused("need --solve");
    Outcome.of("bench", graphs, "--out", out, peer, peer).assertRefused("need --solve");
    Outcome.of("bench", graphs, "--out", out, peer, "--peer-exact").assertRefused("need --solve");
  }
}
