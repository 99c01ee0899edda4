package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.internal.RootCommand;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a command printed and returned. */
public record Outcome(int exitCode, String out, String err) {
  /** Runs a command in this process. */
  public static Outcome of(Object... arguments) {
    String[] args = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        RootCommand.commandLine(args)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(args);
    return new Outcome(exitCode, out.toString(), err.toString());
  }

  /** Asserts success. */
  public Outcome succeeded() {
    assertThat(exitCode).as(err).isZero();
    return this;
  }

  /** Returns the one line of JSON that the command printed. */
  public JsonNode json() throws JsonProcessingException {
    assertThat(out).as(err).hasLineCount(1);
    return new ObjectMapper().readTree(out);
  }

  /** Returns each line that the command printed, as JSON. */
  public List<JsonNode> jsonLines() throws JsonProcessingException {
    List<JsonNode> lines = new ArrayList<>();
    for (String line : out.lines().toList()) {
      lines.add(new ObjectMapper().readTree(line));
    }
    return lines;
  }

  /** Asserts exit code 2, with a message and no stack trace. */
  public void assertRefused(String... message) {
    assertThat(err).contains(message).doesNotContain("\tat ");
    assertThat(exitCode).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
