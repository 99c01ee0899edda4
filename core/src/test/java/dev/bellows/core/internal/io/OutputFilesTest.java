package dev.bellows.core.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFilesTest {
  @TempDir Path folder;

  @Test
  void aFailedWriteLeavesTheOldContentAndNoDraft() throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "old");
    OutputFiles.Content failing =
        out -> {
          out.write(new byte[1 << 20]);
          throw new IOException("disk full");
        };
    assertThatThrownBy(() -> OutputFiles.write(file, failing))
        .hasMessage("cannot write " + file + ": disk full");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("f");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void keepsLinksAndPermissions() throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("f"));
    OutputFiles.write(link, out -> out.write('x'));
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("x");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void writesIntoAPipeInsteadOfReplacingIt() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process reader = new ProcessBuilder("cat", pipe.toString()).start();
    try {
      OutputFiles.checkWritable(pipe);
      OutputFiles.write(pipe, out -> out.write('x'));
      assertThat(Files.isRegularFile(pipe)).isFalse();
      assertThat(reader.getInputStream()).hasContent("x");
    } finally {
      reader.destroy();
    }
  }

  @Test
  void checksAPathWithoutLeavingAnything() throws IOException {
    OutputFiles.checkWritable(folder.resolve("new"));
    assertThat(folder).isEmptyDirectory();
    assertThatThrownBy(() -> OutputFiles.checkWritable(folder)).hasMessageContaining("a folder");
    assertThatThrownBy(() -> OutputFiles.checkWritable(folder.resolve("no/f")))
        .hasMessageContaining("folder does not exist");
  }
}
