package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Job;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.zip.ZipFile;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriver;

/** The dashboard in Chromium, on a monitor, a reducer and a bridge. */
@ExtendWith(TestCluster.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardIT {
  private static final String MARKUP = "<script>alert(1)</script><img src=x>";

  @TempDir static Path downloads;
  private static Browser browser;
  private static Running monitor;
  private static Running reducer;
  private static Running bridge;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    Client client = Client.of(TestCluster.isolated(1, Map.of()));
    // So that the page's uploads reduce until they are told to stop, and then end at once.
    monitor =
        new Running(
            client,
            "monitor",
            "--kernel-only",
            "--no-early-stop",
            "--threads",
            1,
            "--snapshot-interval",
            "0.2");
    reducer = new Running(client, "reducer");
    bridge = new Running(client, "bridge");
    browser = new Browser(downloads);
    monitor.await("/ready", 200);
  }

  @AfterAll
  static void stop() throws Exception {
    try (Running first = monitor;
        Running second = reducer;
        Running third = bridge) {
      if (browser != null) {
        browser.close();
      }
    }
  }

  private static String origin() {
    return "http://127.0.0.1:" + monitor.port + "/";
  }

  @BeforeEach
  void open() {
    browser.driver.get(origin());
    shows("#connection", "Live");
  }

  @AfterEach
  void noRequestHasLeftTheOriginAndTheConsoleIsClean() throws IOException {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests())
        .contains(origin() + "api/events")
        .allMatch(
            url ->
                url.startsWith(origin())
                    || url.startsWith("blob:" + origin())
                    || url.startsWith("data:"));
  }

  private static void shows(String selector, String... texts) {
    soon(() -> assertThat(browser.texts(selector)).as(selector).containsExactly(texts));
  }

  private static void mentions(String selector, String part) {
    soon(() -> assertThat(browser.texts(selector)).as(selector).anyMatch(t -> t.contains(part)));
  }

  private static String row(String job) {
    return "#rows [data-job='" + job + "']";
  }

  private static void solve(String job, String name, String graph, String query) throws Exception {
    String route =
        "/api/jobs?kernel-only=false&job-id=" + job + "&name=" + URLEncoder.encode(name, UTF_8);
    assertThat(monitor.post(route + query, graph).statusCode()).isEqualTo(201);
  }

  private static void type(String selector, String text) {
    browser.find(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, text);
  }

  private static void drop(String name, String content) {
    browser.driver.executeScript(
        """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[1]], arguments[0]));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        """,
        name,
        content);
  }

  private static List<CSVRecord> export() throws IOException {
    browser.click("#export");
    Path file = browser.downloaded("bellows-jobs\\.csv");
    String text = Files.readString(file);
    Files.delete(file);
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(text)).getRecords();
  }

  @Test
  @Order(1)
  void anEmptyPageSaysHowToBeginAndOnlyItsOwnFilesAreServed() throws Exception {
    shows("#empty h3", "No jobs yet");
    assertThat(monitor.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(monitor.get("/assets/Dashboard.class").statusCode()).isEqualTo(404);
  }

  @Test
  void aDroppedFileShowsItsWarningsOrItsError() {
    drop("one-way.graph", "2 1 10\n4 2\n6\n");
    mentions("#notices .warning", "Submitted one-way.graph, with warnings:\n");
    shows("#name", "one-way.graph");

    drop("prose.graph", "not a graph\n");
    mentions("#notices .error", "Cannot submit prose.graph: prose.graph");
    assertThat(browser.complaints()).singleElement().asString().contains("status of 400");
  }

  @Test
  void namesStayTextInThePageTheLegendTheDownloadsAndTheCsv() throws Exception {
    List<String> names =
        List.of(MARKUP, "=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "a,\"weight\":1\n=b");
    for (int i = 0; i < names.size(); i++) {
      solve("text" + i, names.get(i), Client.PATH, "");
    }
    type("#search", "text");
    browser.click("#table th:nth-child(3) button");
    shows("#rows .file", names.toArray(String[]::new));

    browser.click(row("text0") + " input");
    shows("#name", MARKUP);
    browser.click("#solution");
    assertThat(browser.downloaded("script_img_src_x_-text0\\.sol")).hasContent("1\n0\n1\n");
    browser.click(row("text1") + " input");
    shows("#legend span", MARKUP + " · default · seed 0", "=1+1 · default · seed 0");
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
    browser.click("#table th:nth-child(11) button");
    shows(
        "#rows .weight",
        "1,152,921,504,606,846,977",
        "1,152,921,504,606,846,978",
        "1,152,921,504,606,846,979");
    browser.click(row("huge-a") + " .file");
    shows(
        "#facts dd:nth-of-type(-n+4)",
        "1,152,921,504,606,846,979",
        "1,152,921,504,606,846,979",
        "0, proved optimal",
        "reducer");

    browser.click("#table th:nth-child(11) button");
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
    browser.click("#table th:nth-child(11) button");
    shows("#rows .gap_percent", "optimal", "<0.01%");
    shows(row("unit-a") + " .weight", "1,234.50000025");
    shows(row("unit-b") + " .note", "rounded");
    browser.click(row("unit-b") + " .file");
    mentions("#problems .warning", "Rounded");
  }

  @Test
  void aBatchHasItsProgressItsCactusPlotItsOwnTableAndItsReport() throws Exception {
    String batch = "&batch=" + URLEncoder.encode(MARKUP, UTF_8);
    for (String settings : List.of("&preset=r2", "&preset=r5", "&preset=r5&seed=1")) {
      assertThat(
              monitor
                  .post("/api/jobs?kernel-only=false&name=path" + batch + settings, Client.PATH)
                  .statusCode())
          .isEqualTo(201);
    }
    // Unlike a mesh, it has no proof within reach, and so is still being solved when it is opened.
    Path random = folder.resolve("random.graph");
    Outcome.of("generate", "gnm", "--vertices", 2000, "--edges", 20_000, "--output", random)
        .succeeded();
    monitor.post(
        "/api/jobs?kernel-only=false&name=random&preset=r2&solver=auto&max-cycles=0&threads=1"
            + batch,
        Files.readString(random));
    soon(() -> assertThat(browser.texts("#batches")).isNotEmpty());
    browser.find("#batches option:nth-child(2)").click();
    shows("#batch-name", MARKUP);
    shows("#batch-count", "3 of 4 jobs ended");
    shows("#rows .file", "random", "path", "path", "path");
    shows("#cactus-legend b", "1", "0", "2");
    soon(() -> assertThat(browser.texts("#cactus canvas")).hasSize(1));

    WebDriver.Window window = browser.driver.manage().window();
    Dimension usual = window.getSize();
    window.setSize(new Dimension(usual.width, 800));
    try {
      browser.click("#rows .file");
      soon(() -> assertThat(browser.driver.executeScript("return scrollY > 100")).isEqualTo(true));
    } finally {
      window.setSize(usual);
    }
    shows("#weights-legend span", "weight", "upper bound");
    soon(() -> assertThat(browser.texts("#weights canvas")).hasSize(1));
    mentions("#facts dt", "At work");

    browser.click("#report");
    try (ZipFile report = new ZipFile(browser.downloaded("_script_.*-report\\.zip").toFile())) {
      assertThat(
              new String(
                  report.getInputStream(report.getEntry("results.csv")).readAllBytes(), UTF_8))
          .hasLineCount(5)
          .contains(",solving,");
      assertThat(report.getEntry("cactus.svg")).isNotNull();
    }
    browser.click("#cancel");
    browser.driver.switchTo().alert().accept();
    shows("#batch-count", "4 of 4 jobs ended");
  }

  @Test
  void aFailedJobGivesItsReasonAndKeepsItsProvisionalSet() throws Exception {
    String mesh = Files.readString(Client.hardGraph(folder));
    solve("doomed", "doomed", mesh, "&solver=absent&no-fallback&max-cycles=1");
    browser.find("#state").sendKeys("failed");
    shows("#rows .file", "doomed");
    browser.click(row("doomed") + " .file");
    mentions("#problems .error", "absent");
    shows("#detail button:disabled", "Finish", "Cancel");
  }

  @Test
  void pickedFilesAreWatchedComparedAndSteered() throws Exception {
    Path mesh = Client.hardGraph(folder);
    type("#search", "mesh.graph");
    type("[name=time-limit]", "50m");
    type("[name=seed]", "7");
    browser.find("#files").sendKeys(mesh.toString());
    shows("#detail-state", "reducing");
    mentions("#facts dd", "of 50.0 min");
    soon(() -> assertThat(browser.texts("#rules tbody tr")).isNotEmpty());
    soon(() -> assertThat(browser.texts("#chart canvas")).hasSize(1));
    String picture = "return document.querySelector('#chart canvas').toDataURL()";
    Object earlier = browser.driver.executeScript(picture);
    soon(() -> assertThat(browser.driver.executeScript(picture)).isNotEqualTo(earlier));

    browser.click("#kernel");
    Path kernel = browser.downloaded("mesh-.*\\.graph");
    Path trace = browser.downloaded("mesh-.*\\.trace");
    assertThat(trace).hasFileName(kernel.getFileName().toString().replace(".graph", ".trace"));
    int size =
        Integer.parseInt(
            Files.readString(kernel)
                .lines()
                .filter(line -> !line.startsWith("%"))
                .findFirst()
                .orElseThrow()
                .split(" ", 2)[0]);
    Path firstVertex =
        Files.writeString(folder.resolve("kernel.sol"), "1\n" + "0\n".repeat(size - 1));
    Path lifted = folder.resolve("lifted.sol");
    Outcome.of("lift", trace, firstVertex, "--output", lifted).succeeded();
    Outcome.of("verify", mesh, lifted).succeeded();

    browser.click("#rows input");
    browser.find("[name=preset]").sendKeys("r5");
    type("[name=seed]", "8");
    browser.find("#files").sendKeys(mesh.toString());
    shows("#legend span", "mesh.graph · default · seed 7", "mesh.graph · r5 · seed 8");
    browser.click("#cancel");
    browser.driver.switchTo().alert().accept();
    shows("#detail-state", "cancelled");

    browser.find("#table").sendKeys(Keys.END);
    shows("#detail-state", "reducing");
    browser.click("#finish");
    shows("#rows .state", "cancelled", "done");
  }

  /** Last, since it replaces the monitor with that of another pipeline. */
  @Test
  @Order(Integer.MAX_VALUE)
  void thePageReconnectsAsksForTheTokenAndKeepsItsPlaceAmongAThousandJobs() throws Exception {
    solve("gone", "gone", Client.PATH, "");
    shows(row("gone") + " .file", "gone");
    monitor.close();
    shows("#connection", "Disconnected");
    mentions("#outage", "keeps trying");
    shows(row("gone") + " .file", "gone");

    Connection other = TestCluster.isolated(1, Map.of());
    monitor = new Running(monitor.port, Client.of(other), "monitor", "--http-token", "secret");
    try (Bus bus = Bus.connect(other)) {
      // One alone first: a new partition may refuse a batch and then take the one behind it.
      enqueue(bus, 0, 1);
      enqueue(bus, 1, 1000);
      shows("#connection", "Locked");
      type("#token", "wrong" + Keys.ENTER);
      shows("#refused", "The server refused that token.");
      type("#token", "secret" + Keys.ENTER);
      soon(
          () ->
              assertThat(
                      new ObjectMapper()
                          .readTree(
                              monitor.get("/api/status", "Authorization", "Bearer secret").body())
                          .size())
                  .as("jobs in the monitor")
                  .isEqualTo(1000));
      shows("#count", "1,000 in all, 1,000 not ended");
      assertThat(browser.texts("#rows .file")).hasSizeLessThan(100).doesNotContain("gone");
      assertThat(browser.complaints())
          .isNotEmpty()
          .allMatch(line -> line.contains("/api/events - Failed to load"));

      browser.find("#table").sendKeys(Keys.END, Keys.ARROW_UP, Keys.SPACE);
      shows("#name", "job1");
      int place = browser.find(row("job1")).getRect().getY();
      enqueue(bus, 1000, 1040);
      shows("#count", "1,040 in all, 1,040 not ended");
      assertThat(browser.find(row("job1")).getRect().getY()).isEqualTo(place);
      shows("#rows [aria-selected=true]:has(:checked) .file", "job1");
      assertThat(browser.driver.switchTo().activeElement()).isEqualTo(browser.find("#table"));
    }
    assertThat(export()).hasSize(1040);

    browser.driver.navigate().refresh();
    shows("#name", "job1");
    browser.click("#cancel");
    browser.driver.switchTo().alert().accept();
    mentions("#notices .success", "Cancelling job1");
  }

  private static void enqueue(Bus bus, int from, int to) throws IOException {
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    long now = System.currentTimeMillis();
    for (int i = from; i < to; i++) {
      String id = "job" + i;
      Job job =
          JobInputs.record(
              id,
              id,
              Fixtures.endless().build(),
              new Payloads(bus, id).write(Fixtures.PATH),
              now + i);
      sent.add(bus.send(Topic.GRAPHS, 0, id, job));
    }
    for (Future<RecordMetadata> receipt : sent) {
      bus.await(receipt);
    }
  }
}
