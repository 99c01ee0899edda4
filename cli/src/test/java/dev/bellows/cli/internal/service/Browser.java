package dev.bellows.cli.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The installed Chromium, headless, with a record of its console and its requests. */
final class Browser implements AutoCloseable {
  final RemoteWebDriver driver;
  private final ChromeDriverService service;
  private final Path downloads;

  Browser(Path downloads) throws IOException {
    this.downloads = downloads;
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(installed("chromium", "chromium-browser", "google-chrome"))
            .addArguments("--headless=new", "--window-size=1280,860", "--disable-dev-shm-usage")
            // Otherwise a GPU is emulated, which makes each frame dear.
            .addArguments("--disable-gpu");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium refuses to start its sandbox as root.
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    service =
        new ChromeDriverService.Builder().usingDriverExecutable(installed("chromedriver")).build();
    service.start();
    try {
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  private static File installed(String... names) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(names[0] + " is not on the PATH"));
  }

  static void soon(ThrowingRunnable assertion) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(assertion);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Waits until the element is on show and enabled, and clicks it. */
  void click(String selector) {
    soon(() -> assertThat(texts(selector + ":not(:disabled)")).as(selector).isNotEmpty());
    find(selector).click();
  }

  /** Waits for an option of a select, which is not on show, and chooses it. */
  void choose(String selector) {
    soon(() -> assertThat(driver.findElements(By.cssSelector(selector))).as(selector).isNotEmpty());
    find(selector).click();
  }

  /** Returns the texts of the matching elements that are on show, all from the same moment. */
  List<String> texts(String selector) {
    List<?> texts =
        (List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])]"
                    + ".filter(node => node.checkVisibility()).map(node => node.textContent)",
                selector);
    return texts.stream().map(String::valueOf).toList();
  }

  /** Waits for a download whose whole name matches {@code pattern}. */
  Path downloaded(String pattern) {
    List<Path> found = new ArrayList<>();
    soon(
        () -> {
          try (Stream<Path> files = Files.list(downloads)) {
            List<Path> all = files.toList();
            Optional<Path> match =
                all.stream()
                    .filter(file -> file.getFileName().toString().matches(pattern))
                    .findAny();
            assertThat(match).as("%s among %s", pattern, all).isPresent();
            // The name may be taken by an empty file before the content is moved there.
            assertThat(match.orElseThrow()).isNotEmptyFile();
            found.add(match.orElseThrow());
          }
        });
    return found.get(0);
  }

  /** Returns the console's warnings and errors since the last call. */
  List<String> complaints() {
    return log(LogType.BROWSER);
  }

  /** Returns the address of each request since the last call. */
  List<String> requests() throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<String> addresses = new ArrayList<>();
    for (String entry : log(LogType.PERFORMANCE)) {
      JsonNode message = json.readTree(entry).get("message");
      if (message.get("method").asText().equals("Network.requestWillBeSent")) {
        addresses.add(message.at("/params/request/url").asText());
      }
    }
    return addresses;
  }

  private List<String> log(String type) {
    return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage).toList();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }
}
