package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.messaging.testing.TestCluster;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Alert;

/** The dashboard in Chromium, on a monitor, a reducer and a bridge that a class's tests share. */
@ExtendWith(TestCluster.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class DashboardCase {
  static final String MARKUP = "<script>alert(1)</script><img src=x>";

  @TempDir static Path downloads;
  static Browser browser;
  static Running monitor;
  private static Running reducer;
  private static Running bridge;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    Client client = Client.of(TestCluster.isolated(1, Map.of()));
    monitor =
        new Running(
            client, "monitor", "--time-limit", 3000, "--threads", 1, "--snapshot-interval", "0.2");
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

  static String origin() {
    return "http://127.0.0.1:" + monitor.port + "/";
  }

  @BeforeEach
  void open() {
    visit("");
  }

  /** Loads the page anew, as a link from elsewhere does. */
  static void visit(String fragment) {
    browser.driver.get("about:blank");
    browser.driver.get(origin() + fragment);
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

  static void shows(String selector, String... texts) {
    soon(() -> assertThat(browser.texts(selector)).as(selector).containsExactly(texts));
  }

  static void mentions(String selector, String part) {
    soon(() -> assertThat(browser.texts(selector)).as(selector).anyMatch(t -> t.contains(part)));
  }

  static String row(String job) {
    return "#rows [data-job='" + job + "']";
  }

  static void solve(String job, String name, String graph, String query) throws Exception {
    String route = "/api/jobs?job-id=" + job + "&name=" + URLEncoder.encode(name, UTF_8);
    assertThat(monitor.post(route + query, graph).statusCode()).isEqualTo(201);
  }

  /** Replaces a field's text as pasting does, since each key would cost a frame. */
  static void type(String selector, String text) {
    browser.driver.executeScript(
        "arguments[0].focus(); arguments[0].select(); document.execCommand('insertText', false, arguments[1])",
        browser.find(selector),
        text);
  }

  /** Drops files together, given as names and contents in turn. */
  static void drop(String... files) {
    browser.driver.executeScript(
        """
        const dataTransfer = new DataTransfer();
        for (let i = 0; i < arguments.length; i += 2) {
          dataTransfer.items.add(new File([arguments[i + 1]], arguments[i]));
        }
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        """,
        (Object[]) files);
  }

  static void sortBy(String column) {
    browser.click("[data-column=" + column + "] button");
  }

  /** Waits until the opened job has this text for the term. */
  static void hasFact(String term, String pattern) {
    soon(() -> assertThat(fact(term)).as(term).matches(pattern));
  }

  static String fact(String term) {
    List<String> texts = browser.texts("#detail .facts > *");
    assertThat(texts).contains(term);
    return texts.get(texts.indexOf(term) + 1);
  }

  static void confirm(String button, String question) {
    browser.click(button);
    Alert alert = browser.driver.switchTo().alert();
    assertThat(alert.getText()).contains(question);
    alert.accept();
  }

  /** Takes from the console what a refused request has left there. */
  static void wasRefusedWith(int status) {
    assertThat(browser.complaints())
        .isNotEmpty()
        .allMatch(line -> line.contains("status of " + status));
  }

  /** Unlike a mesh, it has no proof within reach, so its job goes on until it is ended. */
  Path unprovable() {
    Path file = folder.resolve("random.graph");
    Outcome.of("generate", "gnm", "--vertices", 2000, "--edges", 20_000, "--output", file)
        .succeeded();
    return file;
  }

  static List<CSVRecord> export() throws IOException {
    browser.click("#export");
    Path file = browser.downloaded("bellows-jobs\\.csv");
    String text = Files.readString(file);
    Files.delete(file);
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(text)).getRecords();
  }
}
