package dev.bellows.bench.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.runner.Instance;
import dev.bellows.core.BadInputException;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "true,  10, 10, MATCHING",
    "true,  10, 12, MATCHING",
    "true,   9, 10, MISSING",
    "true,   9,   , MISSING",
    "true,    ,   , MISSING",
    "true,   9,  9, CONTRADICTING",
    "true,  11,   , CONTRADICTING",
    "true,  11, 11, CONTRADICTING",
    "false, 11, 11, BEATING",
    "false, 10, 10, MATCHING",
    "false,  8,  9, CONTRADICTING"
  })
  void anAnswerIsJudgedAgainstABestOfTen(
      boolean proven, @Nullable BigDecimal weight, @Nullable BigDecimal bound, Verdict verdict) {
    Optional<Answer> answer =
        Optional.ofNullable(weight)
            .map(w -> new Answer(w, true, Optional.ofNullable(bound), Optional.empty()));
    assertThat(new Reference(BigDecimal.TEN, proven).judge(answer)).isEqualTo(verdict);
  }

  @Test
  void columnsAreFoundByNameInASpreadsheetsExport() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("r.tsv"),
            "\uFEFFproven\tnote\tbest\tinstance\r\nTRUE\t\t0.5\ta b\r\n\r\n");
    assertThat(ReferenceFile.read(file))
        .isEqualTo(Map.of("a b", new Reference(new BigDecimal("0.5"), true)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                                   | line 1: the header has no column 'instance'
          instance,best,proven                 | tabs separate
          instance best                        | line 1: the header has no column 'proven'
          instance best proven best            | line 1: the header has the column 'best' twice
          instance best proven;a 1             | line 2: 'proven' has no value
          instance best proven;;a 1,000 no     | line 3: 'best' is '1,000'
          instance best proven;a -1 no         | line 2: 'best' is '-1'
          instance best proven;a 1 maybe       | line 2: 'proven' is 'maybe'
          instance best proven;a 1 no;a 2 no   | line 3: the instance 'a' is listed twice
          """)
  void aBadFileIsRefusedWithLineAndCause(String text, String message) throws IOException {
    Path file =
        Files.writeString(folder.resolve("r.tsv"), text.replace(' ', '\t').replace(';', '\n'));
    assertThatThrownBy(() -> ReferenceFile.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("r.tsv", message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"field", "instances"})
  void aCollectionsTableNamesItsGraphsAsBenchDoes(String name) throws IOException {
    Path collection = Path.of(System.getProperty("bellows.root"), "..", "shared", name);
    assumeTrue(Files.isDirectory(collection));

    assertThat(Instance.findAll(List.of(collection), ReadOptions.defaults()))
        .map(Instance::name)
        .containsExactlyInAnyOrderElementsOf(
            ReferenceFile.read(collection.resolve("reference.tsv")).keySet());
  }
}
