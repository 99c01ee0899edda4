package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** What the page says about jobs, and what its buttons do to them. */
class DashboardIT extends DashboardCase {
  @Test
  void namesStayTextInThePageTheLegendTheDownloadsAndTheCsv() throws Exception {
    List<String> names =
        List.of(MARKUP, "=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "a,\"weight\":1\n=b");
    for (int i = 0; i < names.size(); i++) {
      solve("text" + i, names.get(i), Client.PATH, "");
    }
    type("#search", "text");
    sortBy("job");
    shows("#rows .file", names.toArray(String[]::new));

    browser.click(row("text0") + " input");
    shows("#name", MARKUP);
    browser.click("#solution");
    assertThat(browser.downloaded("script_img_src_x_-text0\\.sol")).hasContent("1\n0\n1\n");
    browser.click(row("text1") + " input");
    shows("#legend span", MARKUP, "=1+1");
    browser.click("#solution");
    browser.downloaded("_1_1-text1\\.sol");
    assertThat(
            browser.driver.executeScript(
                "return document.querySelectorAll('main :is(script, img)').length"))
        .isEqualTo(0L);

    assertThat(export())
        .extracting(record -> record.get("file"))
        .containsExactly(MARKUP, "'=1+1", "'+1", "'-1", "'@A1", "'\t=1", "'\r=1", names.get(7));
  }

  @Test
  void weightsBeyondADoubleAreShownSortedAndExportedExactly() throws Exception {
    // All three round to the same double.
    solve("huge-a", "a", "1 0 10\n1152921504606846979\n", "");
    solve("huge-b", "b", "1 0 10\n1152921504606846977\n", "");
    solve("huge-c", "c", "1 0 10\n1152921504606846978\n", "");
    type("#search", "huge");
    sortBy("weight");
    shows(
        "#rows .weight",
        "1,152,921,504,606,846,977",
        "1,152,921,504,606,846,978",
        "1,152,921,504,606,846,979");
    browser.click(row("huge-a") + " .file");
    shows(
        "#figures dd:nth-of-type(-n+3)",
        "1,152,921,504,606,846,979",
        "1,152,921,504,606,846,979",
        "0, proved optimal");
    hasFact("Proved by", "reducer");
    hasFact("Reducer stopped", "after .* s: no vertex was left");

    sortBy("weight");
    shows("#rows .file", "a", "c", "b");
    assertThat(export())
        .extracting(record -> record.get("weight"))
        .containsExactly("1152921504606846979", "1152921504606846978", "1152921504606846977");
  }

  @Test
  void decimalWeightsAreExactAndRoundedOnesNeverOptimal() throws Exception {
    solve("unit-a", "a", "2 0 10\n1234.5\n0.00000025\n", "");
    solve("unit-b", "b", "2 0 10\n1e330\n1\n", "&round-weights");
    type("#search", "unit-");
    sortBy("weight");
    shows("#rows .gap_percent", "optimal", "<0.01%");
    shows(row("unit-a") + " .weight", "1,234.50000025");
    shows(row("unit-b") + " .note", "rounded");
    browser.click(row("unit-b") + " .file");
    mentions("#problems .warning", "Rounded");
  }

  @Test
  void aFailedJobGivesItsReasonAndKeepsItsProvisionalSet() throws Exception {
    String mesh = Files.readString(Client.hardGraph(folder));
    solve("doomed", "doomed", mesh, "&solver=absent&no-fallback&max-cycles=1");
    browser.find("#state").sendKeys("failed");
    shows("#rows .file", "doomed");
    browser.click(row("doomed") + " .file");
    mentions("#problems .error", "absent");
    shows("#orders button");
    shows("#detail button:disabled");
  }

  @Test
  void reducingJobsAreWatchedComparedAndSteered() throws Exception {
    Path mesh = Client.hardGraph(folder);
    // They reduce until they are told to stop, and then end at once.
    String endless = "&kernel-only&no-early-stop";
    solve("first", "mesh.graph", Files.readString(mesh), endless + "&seed=7");
    type("#search", "mesh.graph");
    browser.click(row("first") + " .file");
    shows("#detail-state", "reducing");
    hasFact("Time", ".* of 50.0 min");
    soon(() -> assertThat(browser.texts("#rules tbody tr")).isNotEmpty());
    soon(() -> assertThat(browser.texts("#chart canvas")).hasSize(1));
    String picture = "return document.querySelector('#chart canvas').toDataURL()";
    Object earlier = browser.driver.executeScript(picture);
    soon(() -> assertThat(browser.driver.executeScript(picture)).isNotEqualTo(earlier));

    browser.click("#kernel");
    Path kernel = browser.downloaded("mesh-.*\\.graph");
    Path trace = browser.downloaded("mesh-.*\\.trace");
    assertThat(trace).hasFileName(kernel.getFileName().toString().replace(".graph", ".trace"));
    int size = vertices(Files.readString(kernel));
    Path firstVertex =
        Files.writeString(folder.resolve("kernel.sol"), "1\n" + "0\n".repeat(size - 1));
    Path lifted = folder.resolve("lifted.sol");
    Outcome.of("lift", trace, firstVertex, "--output", lifted).succeeded();
    Outcome.of("verify", mesh, lifted).succeeded();

    browser.click("#rows input");
    solve(
        "second",
        "mesh.graph",
        Files.readString(mesh),
        endless + "&seed=8&disable=twin&time-limit=900");
    browser.click(row("second") + " .file");
    shows("#legend span", "3000 s, seed 7", "900 s, seed 8, twin=false");
    confirm("#cancel", "Cancel mesh.graph?");
    shows("#detail-state", "cancelled");

    browser.find("#table").sendKeys(Keys.END);
    shows("#detail-state", "reducing");
    browser.click("#finish");
    shows("#rows .state", "cancelled", "done");
    hasFact("Reducer stopped", "after .*: it was told to");
  }

  @Test
  void stopEndsASolvingJobWithTheSetWhoseWeightIsShown() throws Exception {
    Path graph = startSolving("stopped");
    shows("#orders button", "Stop, and keep the best set", "Cancel");
    mentions("#facts dt", "At work");
    soon(() -> assertThat(browser.texts("#weights canvas")).hasSize(1));

    browser.click("#stop");

    shows("#detail-state", "done");
    showsTheFiguresOfItsDownloads("stopped", graph);
  }

  @Test
  void aCancelledJobShowsOneWeightToo() throws Exception {
    Path graph = startSolving("dropped");

    confirm("#cancel", "Cancel dropped?");

    shows("#detail-state", "cancelled");
    showsTheFiguresOfItsDownloads("dropped", graph);
  }

  private Path startSolving(String job) throws Exception {
    Path graph = unprovable();
    solve(job, job, Files.readString(graph), "&max-cycles=0");
    browser.click(row(job) + " .file");
    shows("#detail-state", "solving");
    shows("#weights-legend span", "weight", "upper bound");
    return graph;
  }

  /** Tries again, since a last set may be on its way when a job ends. */
  private static void showsTheFiguresOfItsDownloads(String job, Path graph) {
    soon(
        () -> {
          browser.click("#solution");
          Path set = browser.downloaded(job + "-" + job + "\\.sol");
          long weight =
              Outcome.of("verify", graph, set, "--json").succeeded().json().get("weight").asLong();
          Files.delete(set);
          String shown = String.format(Locale.ROOT, "%,d", weight);
          assertThat(fact("Weight")).isEqualTo(shown);
          assertThat(browser.texts(row(job) + " .weight")).containsExactly(shown);
          assertThat(browser.texts("#weights-legend b"))
              .containsExactly(shown, fact("Upper bound"));

          String kernel = monitor.get("/api/jobs/" + job + "/kernel").body();
          String size = String.format(Locale.ROOT, "%,d", vertices(kernel));
          assertThat(fact("Best kernel")).startsWith(size + " vertices");
          assertThat(browser.texts(row(job) + " .best_kernel_vertices, #legend b"))
              .containsExactly(size, size);
        });
  }

  private static int vertices(String metis) {
    String header = metis.lines().filter(line -> !line.startsWith("%")).findFirst().orElseThrow();
    return Integer.parseInt(header.split(" ", 2)[0]);
  }

  @Test
  void cancellingAJobThatHasJustEndedSaysSo() throws Exception {
    startSolving("late");
    // The question holds the page still, so that the job can end behind it.
    browser.click("#cancel");
    monitor.post("/api/jobs/late/stop", "");
    soon(() -> assertThat(monitor.get("/api/jobs/late").body()).contains("\"state\":\"done\""));

    browser.driver.switchTo().alert().accept();

    shows("#notices .success span", "late had already ended: it is done.");
  }

  @Test
  void jobsAreDeletedOnlyOnceThatIsConfirmed() throws Exception {
    for (String job : List.of("trash-a", "trash-b", "trash-c", "trash-d")) {
      solve(job, job, Client.PATH, "");
    }
    visit("#filter=trash&sort=file&job=trash-a");
    shows("#rows .state", "done", "done", "done", "done");
    browser.click("#delete");
    browser.driver.switchTo().alert().dismiss();

    browser.click(row("trash-b") + " .file");
    shows("#name", "trash-b");
    confirm("#delete", "Delete trash-b?");
    shows("#rows .file", "trash-a", "trash-c", "trash-d");
    shows("#side > *");

    browser.click(row("trash-c") + " input");
    browser.click(row("trash-d") + " input");
    shows("#legend span", "trash-c", "trash-d");
    confirm("#delete-ticked", "Delete 2 ticked jobs?");
    shows("#rows .file", "trash-a");
    assertThat(monitor.get("/api/jobs/trash-d").statusCode()).isEqualTo(404);
  }
}
