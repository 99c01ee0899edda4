package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Uploads and batches, started from the page. */
class DashboardSubmitIT extends DashboardCase {
  /** With these weights the middle of the path is best. Without them its ends are. */
  private static final String EDGES = "source,target\na,b\nb,c\n";

  private static final String WEIGHTS = "name,weight\na,1\nb,30.5\nc,2\n";

  private void pick(String field, String name, String content) throws IOException {
    browser
        .find(field + " input")
        .sendKeys(Files.writeString(folder.resolve(name), content).toString());
  }

  private static void openOptions() {
    browser.click("#more");
    mentions("#presets label", "r5");
  }

  private static void choose(String option) {
    browser.choose("#options option[value='" + option + "']");
  }

  @Test
  @Order(1)
  void anEmptyPageSaysWhatBellowsDoesAndOnlyItsOwnFilesAreServed() throws Exception {
    shows("#empty h3", "No jobs yet");
    mentions("#empty p", "maximum weight independent set");
    mentions("#empty p", "METIS, DIMACS");
    soon(
        () ->
            assertThat(browser.find("#submit [name=time-limit]").getDomAttribute("placeholder"))
                .isEqualTo("3000"));
    mentions("#submit label", "Time limit  s");
    assertThat(monitor.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(monitor.get("/assets/Dashboard.class").statusCode()).isEqualTo(404);
  }

  @Test
  void aPickedFileTakesTheSettingsOfTheHeader() throws IOException {
    type("#submit [name=time-limit]", "2m");
    browser.choose("#submit [value=r5]");
    type("#submit [name=seed]", "8");

    pick("#submit >", "picked.graph", Client.PATH);

    shows("#name", "picked.graph");
    hasFact("Settings", "r5, auto, 120 s, seed 8.*");
  }

  @Test
  void anEdgeListAndItsWeightsDroppedTogetherAreOneJob() {
    type("#search", "together");

    drop("together.csv", EDGES, "together-weights.csv", WEIGHTS);

    hasFact("Weight", "30.5");
    shows("#rows .file", "together.csv");
  }

  @Test
  void theWeightsAndTheStartSolutionHaveTheirOwnFields() throws IOException {
    openOptions();
    drop("own.csv", EDGES);
    pick("#weights-file", "numbers.txt", WEIGHTS);
    pick("#start-file", "start.sol", "a\nb\n");
    browser.click("#send");
    mentions("#refusal", "start.sol");
    wasRefusedWith(400);

    pick("#start-file", "start.sol", "a\nc\n");
    browser.click("#send");

    shows("#name", "own.csv");
    hasFact("Weight", "30.5");
    shows("#dialog");
  }

  @Test
  void aRefusalNamesTheControlThatSettlesItAndTheFileIsSentAgain() {
    drop("unclear --header.csv", "dora,emil\nann,bob\nbob,cy\n");
    mentions("#notices .error", "Cannot submit unclear --header.csv: line 1: ");
    mentions("#notices .error", "choose “First row: header” to skip it, or “First row: edge” if");
    wasRefusedWith(400);

    browser.click("#notices .remedy");
    shows("#options .asked > span", "First row");
    choose("no-header");
    browser.click("#send");

    shows("#name", "unclear --header.csv");
    hasFact("Input", "5 vertices, 3 edges");
  }

  @Test
  void theEdgeColumnsCanBeNamed() {
    openOptions();
    drop("wide.csv", "year,one,other\n2001,a,b\n2002,b,c\n");
    type("#options [name=columns]", "one,another");
    browser.click("#send");
    mentions("#refusal", "no column is called 'another' (“Edge columns”)");
    wasRefusedWith(400);

    type("#options [name=columns]", "one,other");
    type("#options [name=seed]", "x");
    browser.click("#send");
    shows("#refusal", "Invalid value for “Seeds”: 'x' is not a whole number");
    wasRefusedWith(400);

    type("#options [name=seed]", "1");
    browser.click("#send");

    hasFact("Input", "3 vertices, 2 edges");
  }

  @Test
  void aWarningOutlastsAReloadAndItsAdviceCanBeTaken() {
    String graph =
        "graph [ node [ id 1 cost 4 ] node [ id 2 cost 7 ] edge [ source 1 target 2 ] ]\n";
    drop("costs.gml", graph);
    mentions("#notices .warning", "Submitted costs.gml, with warnings:\n");
    hasFact("Weight", "1");
    hasFact("Read as", "gml");
    String unweighted = browser.driver.getCurrentUrl();

    browser.click("#notices .remedy");
    browser.driver.switchTo().activeElement().sendKeys("cost" + Keys.ENTER);
    hasFact("Weight", "7");
    shows("#problems p");

    visit(unweighted.substring(origin().length()));
    mentions("#problems .warning", "every vertex weighs 1");
    mentions("#problems .warning", "; “Weight attribute” names another");
    shows("#rows [aria-selected=true] .note", "warning");
  }

  @Test
  void ofSeveralFilesOnlyTheRefusedOneIsOfferedAgain() {
    drop("good.graph", Client.PATH, "cut.graph", "3 2 10\n4 2\n");
    shows("#name", "good.graph");

    browser.click("#notices .warning .remedy");

    shows("#graph li span", "cut.graph");
  }

  @Test
  void aCoverAndACliqueCanBeAskedFor() {
    openOptions();
    // The loop puts the heavy vertex into the cover.
    drop("looped.clq", "p edge 2 2\nn 1 9\nn 2 1\ne 1 1\ne 1 2\n");
    choose("vertex-cover");
    browser.click("#send");
    shows("#detail-state", "done");
    browser.click("#cover");
    assertThat(browser.downloaded("looped-.*-cover\\.sol")).hasContent("1\n0\n");

    openOptions();
    browser.click("#clear");
    drop("clique.graph", Client.PATH);
    choose("complement");
    browser.click("#send");
    shows("#name", "clique.graph");
    hasFact("Weight", "11");
  }

  @Test
  void aBatchOfListsIsStartedPlottedReportedAndDeleted() throws Exception {
    String name = MARKUP + " 1/2";
    openOptions();
    drop("path.graph", Client.PATH);
    for (String box : List.of("r2", "r5", "exact")) {
      browser.click("#options [type=checkbox][value=" + box + "]");
    }
    type("#options [name=time-limit]", "10, 10.01");
    type("#options [name=batch]", name);
    shows("#plan", "12 jobs for each graph");
    browser.click("#send");
    shows("#batch-name", name);
    shows("#batch-count", "12 of 12 jobs ended");

    openOptions();
    browser.click("#clear");
    drop("path.graph", Client.PATH);
    type("#options [name=time-limit]", "10");
    type("#options [name=seed]", "1,2");
    type("#options [name=disable]", "twin");
    type("#options [name=batch]", name);
    browser.click("#send");
    shows("#batch-count", "14 of 14 jobs ended");
    assertThat(browser.texts("#cactus-legend li"))
        .hasSize(13)
        .doesNotHaveDuplicates()
        .contains("r5, exact, 10.01 s1 of 1", "default, auto, 10 s, twin=false2 of 2");
    assertThat(browser.texts("#cactus canvas")).hasSize(1);
    assertThat(
            browser.driver.executeScript(
                "return new Set([...document.querySelectorAll('#cactus-legend li')].map(item => item.style.cssText)).size"))
        .as("kinds of line")
        .isEqualTo(13L);

    browser.click("#report");
    try (ZipFile report = new ZipFile(browser.downloaded("_script_.*-report\\.zip").toFile())) {
      List<String> lines =
          new String(report.getInputStream(report.getEntry("results.csv")).readAllBytes(), UTF_8)
              .lines()
              .toList();
      assertThat(export())
          .hasSize(lines.size() - 1)
          .first()
          .extracting(record -> String.join(",", record.getParser().getHeaderNames()))
          .isEqualTo(lines.get(0));
    }

    confirm("#delete-batch", "and its 14 jobs?");
    shows("#side > *");
    soon(
        () ->
            assertThat(browser.find("#batches").getDomProperty("textContent"))
                .doesNotContain(name));
  }

  @Test
  void aBatchCountsOnlyItsOwnJobsAndTheRestCanBeCancelled() throws Exception {
    Path graph = unprovable();
    solve("outsider", "outsider", Files.readString(graph), "&max-cycles=0");
    type("#submit [name=seed]", "1,2");

    browser.find("#files").sendKeys(graph.toString());

    mentions("#batch-name", "batch-");
    shows("#count", "2 in the batch, 2 not ended");
    shows("#batch button:disabled", "Delete batch");
    confirm("#cancel-batch", "Cancel 2 jobs");
    shows("#count", "2 in the batch, 0 not ended");
    monitor.post("/api/jobs/outsider/cancel", "");
  }
}
