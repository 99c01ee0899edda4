package dev.bellows.bench.internal.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LabellingTest {
  @Test
  void eachPointHasARowAndNoRowLiesWithinAnother() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Labelling.draw(30, 1, WeightLaw.parse("unit"), 1).writeTo(out);
    Map<String, Set<Integer>> rows = new HashMap<>();
    List<String> lines = out.toString(UTF_8).lines().skip(1).toList();
    for (int label = 0; label < lines.size(); label++) {
      for (String item : lines.get(label).split(",", -1)[2].split(" ", -1)) {
        rows.computeIfAbsent(item, unused -> new HashSet<>()).add(label);
      }
    }

    assertThat(rows).hasSizeGreaterThan(100);
    assertThat(rows.get("i2")).containsExactlyInAnyOrder(8, 9, 10, 11, 12, 13, 14, 15);
    for (Set<Integer> row : rows.values()) {
      assertThat(rows.values()).filteredOn(other -> other.containsAll(row)).hasSize(1);
    }
  }
}
