package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No graph in an archive is lost. Each graph here is one vertex, and is known by its weight. */
class ArchiveEntriesTest {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  /**
   * Takes entries such as {@code a.graph=5}, {@code hard.graph>a.graph} and {@code soft@a.graph}.
   */
  private void zip(String encoding, String... entries) throws IOException {
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(bytes)) {
      zip.setEncoding(encoding);
      for (String entry : entries) {
        String[] halves = entry.split("[=@]", -1);
        ZipArchiveEntry file = new ZipArchiveEntry(halves[0]);
        file.setUnixMode(entry.contains("@") ? 0120777 : 0100644);
        zip.putArchiveEntry(file);
        zip.write(entry.contains("@") ? halves[1].getBytes(UTF_8) : graph(halves));
        zip.closeArchiveEntry();
      }
    }
  }

  private void tar(String encoding, String... entries) throws IOException {
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes, encoding)) {
      for (String entry : entries) {
        String[] halves = entry.split("[=@>]", -1);
        boolean link = !entry.contains("=");
        byte kind = entry.contains("@") ? TarConstants.LF_SYMLINK : TarConstants.LF_LINK;
        TarArchiveEntry file = new TarArchiveEntry(halves[0], link ? kind : TarConstants.LF_NORMAL);
        byte[] content = link ? new byte[0] : graph(halves);
        file.setLinkName(link ? halves[1] : "");
        file.setSize(content.length);
        tar.putArchiveEntry(file);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    }
  }

  private static byte[] graph(String[] nameAndWeight) {
    return (nameAndWeight[0].endsWith(".json")
            ? "{\"nodes\": [{\"weight\": " + nameAndWeight[1] + "}], \"links\": []}"
            : "1 0 10\n" + nameAndWeight[1] + "\n")
        .getBytes(UTF_8);
  }

  private List<String> graphs() throws IOException {
    List<String> graphs = new ArrayList<>();
    for (GraphSource source :
        GraphSource.in(
            new ByteArrayInputStream(bytes.toByteArray()), "z", ReadOptions.defaults())) {
      try {
        graphs.add(source.fileName() + "=" + source.read(w -> {}).graph().weight(0));
      } catch (BadInputException e) {
        graphs.add(e.getMessage());
      }
    }
    return graphs;
  }

  @ParameterizedTest
  @ValueSource(strings = {"IBM437", "UTF-8", "ISO-8859-1"})
  void namesInAnyCodePageStayApart(String encoding) throws IOException {
    String[] entries = {"b\u00e4r.graph=1", "b\u00f6r.graph=2"};
    if (!encoding.startsWith("ISO")) {
      zip(encoding, entries);
      assertThat(graphs()).containsExactly(entries);
      bytes.reset();
    }
    if (!encoding.startsWith("IBM")) {
      tar(encoding, entries);
      assertThat(graphs()).containsExactly(entries);
    }
  }

  @Test
  void equalNamesAreNumbered() throws IOException {
    zip(
        "UTF-8",
        "a.graph=1",
        "a.graph=2",
        "./a.graph=3",
        "a-2.graph=4",
        "\u00e9.graph=5",
        "e\u0301.graph=6");
    assertThat(graphs())
        .containsExactlyInAnyOrder(
            "a.graph=1",
            "a-3.graph=2",
            "a-4.graph=3",
            "a-2.graph=4",
            "\u00e9.graph=5",
            "\u00e9-2.graph=6");
  }

  @Test
  void linksHaveTheContentOfTheirTargets() throws IOException {
    tar(
        "UTF-8",
        "./d/s.graph@../e/t.graph",
        "./d/a.graph=1",
        "./d/h.graph>./d/a.graph",
        "./d/a.graph=2",
        "./e/t.graph@../d/h.graph");
    assertThat(graphs())
        .containsExactlyInAnyOrder(
            "s.graph=1", "a.graph=1", "h.graph=1", "a-2.graph=2", "t.graph=1");
  }

  @Test
  void aLinkThatLeadsNowhereIsAGraphThatFails() throws IOException {
    zip(
        "UTF-8",
        "a.graph=1",
        "b.graph@a.graph",
        "c.graph@../a.graph",
        "d.graph@d.graph",
        "docs@../docs");
    assertThat(graphs())
        .containsExactly(
            "a.graph=1",
            "b.graph=1",
            "z:c.graph: is a link to no file of the archive",
            "z:d.graph: is a link to no file of the archive");
  }

  @Test
  void jsonCountsBesideOtherGraphs() throws IOException {
    zip("UTF-8", "a.graph=1", "b.json=2");
    assertThat(graphs()).containsExactly("a.graph=1", "b.json=2");
  }

  @Test
  void aWorkbookIsRefusedByName() throws IOException {
    zip("UTF-8", "xl/workbook.xml=1", "docProps/app.xml=1");
    assertThatThrownBy(this::graphs).hasMessageContainingAll("Excel workbook", "CSV");
  }
}
