package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Client;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Point;

/** The address, the filter, the layout and the connection. */
class DashboardViewIT extends DashboardCase {
  private static String submit(String name, String query) throws Exception {
    String answer = monitor.post("/api/jobs?name=" + name + query, Client.PATH).body();
    return new ObjectMapper().readTree(answer).get("job").asText();
  }

  private static void hasValue(String selector, String value) {
    soon(() -> assertThat(browser.find(selector).getDomProperty("value")).isEqualTo(value));
  }

  @Test
  void theAddressHoldsTheWholeViewAndBackUndoesEachStep() throws Exception {
    String one = submit("kept-one", "&batch=steps");
    String two = submit("kept-two", "&batch=steps");
    submit("other", "&batch=steps");
    browser.choose("#batches [value=steps]");
    browser.find("#search").sendKeys("kept");
    browser.choose("#state :nth-child(7)");
    sortBy("file");
    browser.click(row(two) + " input");
    browser.click(row(one) + " .file");
    browser.choose("#measure [value=kernel_edges]");

    browser.driver.navigate().refresh();
    shows("#batch-name", "steps");
    shows("#rows .file", "kept-one", "kept-two");
    shows("#rows tr:has(:checked) .file", "kept-two");
    shows("#name", "kept-one");
    hasValue("#search", "kept");
    hasValue("#state", "done");
    hasValue("#measure", "kernel_edges");

    browser.driver.navigate().back();
    hasValue("#measure", "kernel_vertices");
    browser.driver.navigate().back();
    shows("#name", "kept-two");
    browser.driver.navigate().back();
    shows("#name");
    browser.driver.navigate().back();
    shows("[data-column=file][aria-sort]");
    browser.driver.navigate().back();
    hasValue("#state", "");
    browser.driver.navigate().back();
    hasValue("#search", "");
    browser.driver.navigate().back();
    shows("#batch-name");
    browser.driver.navigate().forward();
    shows("#batch-name", "steps");
  }

  @Test
  void escapeClosesAJobAndAnOlderAddressOpensIt() throws Exception {
    solve("linked", "linked", Client.PATH, "");
    visit("#overlay=linked&sort=nonsense&state=nonsense");
    shows("#name", "linked");

    browser.click("#more");
    browser.driver.switchTo().activeElement().sendKeys(Keys.ESCAPE);
    shows("#dialog");
    shows("#name", "linked");
    browser.driver.switchTo().activeElement().sendKeys(Keys.ESCAPE);
    shows("#name");

    browser.driver.navigate().refresh();
    shows("#rows tr:has(:checked) .file", "linked");
    shows("#name");
  }

  @Test
  void aLinkToWhatIsGoneSaysSo() throws Exception {
    solve("brief", "brief", Client.PATH, "");
    visit("#batch=lost&job=brief&overlay=never");
    shows("#detail-state", "done");
    mentions("#gone p", "There is no batch lost.");
    mentions("#gone p", "There is no job never.");

    monitor.delete("/api/jobs/brief");
    mentions("#gone p", "There is no job brief.");

    browser.click("#forget");
    shows("#side > *");
    assertThat(browser.driver.getCurrentUrl()).isEqualTo(origin());
  }

  @Test
  void theFilterFindsSettingsAndNoHiddenPartOfAnId() throws Exception {
    String id = submit("one", "&batch=sought&seed=7");
    submit("two", "&batch=sought&seed=17&solver=exact&time-limit=7");
    submit("three", "&batch=sought&seed=1&disable=twin&preset=r5");
    visit("#batch=sought&sort=file");

    finds("seed 7", "one");
    finds("7", "one", "two");
    finds("seed=17", "two");
    finds("time limit 7", "two");
    finds("twin", "three");
    finds("exact", "two");
    finds("R5", "three");
    finds(id.substring(0, 8), "one");
    finds(id.substring(14, 22));
    finds(id, "one");
  }

  private static void finds(String words, String... names) {
    type("#search", words);
    shows("#rows .file", names);
  }

  @Test
  void nothingIsCutOffAt1280Pixels() throws Exception {
    String job =
        submit(
            "a-rather-long-name-of-a-file.graph",
            "&batch=a-long-campaign&solver=local-search&seed=1234567890");
    shows(row(job) + " .state", "done");
    assertThat(browser.driver.executeScript("return innerWidth")).isEqualTo(1280L);
    assertThat(cutOff()).isEmpty();

    browser.click(row(job) + " input");
    shows("#detail-state", "done");
    assertThat(cutOff()).isEmpty();

    browser.click("#more");
    assertThat(cutOff()).isEmpty();
  }

  /** Returns the texts of what is wider than its box. */
  private static List<?> cutOff() {
    return (List<?>)
        browser.driver.executeScript(
            """
            return [...document.querySelectorAll('html, #viewport, #side, #fields, th button, td')]
              .filter(node => node.scrollWidth > node.clientWidth).map(node => node.textContent)
            """);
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
    monitor =
        new Running(
            monitor.port,
            Client.of(other),
            "monitor",
            "--http-token",
            "secret",
            "--http-read-token",
            "look");
    try (Bus bus = Bus.connect(other)) {
      // One alone first: a new partition may refuse a batch and then take the one behind it.
      enqueue(bus, 0, 1);
      enqueue(bus, 1, 1000);
      shows("#connection", "Locked");
      enterToken("wrong");
      shows("#refused", "The server refused that token.");
      enterToken("look");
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

      assertThat(
              browser.driver.executeScript(
                  "return innerHeight - document.querySelector('#viewport').getBoundingClientRect().bottom < 60"))
          .as("the table reaches the window's bottom")
          .isEqualTo(true);
      String low = row("job984") + " input";
      Point before = browser.find(low).getLocation();
      browser.click(low);
      shows("#name", "job984");
      assertThat(browser.find(low).getLocation()).isEqualTo(before);
      browser.click(low);
      assertThat(browser.find(low).getLocation()).isEqualTo(before);

      browser.find("#table").sendKeys(Keys.END, Keys.ARROW_UP, Keys.SPACE);
      shows("#name", "job1");
      int place = browser.find(row("job1")).getRect().getY();
      enqueue(bus, 1000, 1040);
      shows("#count", "1,040 in all, 1,040 not ended");
      assertThat(browser.find(row("job1")).getRect().getY()).isEqualTo(place);
      shows("#rows [aria-selected=true]:has(:checked) .file", "job1");
      assertThat(browser.driver.switchTo().activeElement()).isEqualTo(browser.find("#table"));
    }

    browser.driver.navigate().refresh();
    shows("#name", "job1");
    assertThat(export()).hasSize(1040);
    confirm("#cancel", "Cancel job1?");
    mentions("#notices .error", "this token may only read");
    wasRefusedWith(403);
    browser.click("#notices .remedy");
    browser.click("#keep-token");
    browser.click("#change-token");
    shows("#login h2", "Enter this server's token");
    enterToken("secret");
    confirm("#cancel", "Cancel job1?");
    mentions("#notices .success", "Cancelling job1");
  }

  private static void enterToken(String token) {
    browser.find("#token").sendKeys(token + Keys.ENTER);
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
