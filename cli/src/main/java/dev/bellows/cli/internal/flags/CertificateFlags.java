package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import java.math.BigDecimal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where {@code solve} writes a certificate, and how large it may be. */
public final class CertificateFlags {
  public static final String CAPPED =
      "the proof did not fit into --certificate-mb, so the upper bound is the weaker one that did";

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description =
          "Write the set and a proof of the upper bound, for 'bellows check'. With several graphs, a folder.")
  private @Nullable Path path;

  @Option(
      names = "--certificate-mb",
      paramLabel = "MB",
      description =
          "Leave out of a certificate what would make it larger (default: ${DEFAULT-VALUE}).")
  private BigDecimal megabytes = BigDecimal.valueOf(2000);

  public @Nullable Path path() {
    return path;
  }

  public long mostBytes() {
    if (megabytes.signum() <= 0) {
      throw new UsageException("--certificate-mb must be positive");
    }
    return (long) (megabytes.doubleValue() * 1e6);
  }
}
