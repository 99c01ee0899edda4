package dev.bellows.messaging.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.schemas.JobSettings;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;

/**
 * A named group of jobs. A job's id is JOB-GRAPH-BATCH, three digests of what they stand for. So
 * the same graph and settings make the same job, and the ids alone tell which jobs belong together.
 *
 * @param name user text
 */
public record Batch(String name) {
  private static final int MAX_NAME_CHARS = 200;
  private static final int DIGEST_BYTES = 6;
  private static final Pattern MEMBER = Pattern.compile("[0-9a-f]{12}-([0-9a-f]{12}-[0-9a-f]{12})");

  public Batch {
    if (name.isBlank() || name.length() > MAX_NAME_CHARS) {
      throw new IllegalArgumentException(
          "the name of a batch is 1 to " + MAX_NAME_CHARS + " characters, and not blank");
    }
  }

  /** Returns a batch that nobody has used, for jobs that were given none. */
  public static Batch unnamed(String prefix) {
    return new Batch(prefix + "-" + UUID.randomUUID().toString().substring(0, 8));
  }

  /** Returns the id of the job with these settings on a graph, which any text may stand for. */
  public String jobId(String graph, JobSettings settings) {
    String owner = digest(graph) + "-" + digest(name);
    return digest(owner + canonical(settings)) + "-" + owner;
  }

  /** Returns the test for the ids of its jobs. */
  public Predicate<String> members() {
    String suffix = "-" + digest(name);
    return job -> job.endsWith(suffix) && MEMBER.matcher(job).matches();
  }

  /** Returns what the jobs of one batch on one graph have in common, or the id of any other job. */
  public static String graphOf(String job) {
    Matcher member = MEMBER.matcher(job);
    return member.matches() ? member.group(1) : job;
  }

  /** Stands for a graph as it was read, whatever the format and the compression of its file. */
  static String fingerprint(JobInput job) throws IOException {
    GraphFile input = job.file();
    MessageDigest content = Digests.sha256();
    content.update(
        (input.scale().unit().toPlainString() + " " + input.scale().roundingError().toPlainString())
            .getBytes(UTF_8));
    input.ids().ifPresent(ids -> content.update(ids.toText()));
    content.update(input.selfLoops().toText());
    content.update(job.initial() == null ? new byte[0] : job.initial().toByteArray());
    Graph graph = input.graph();
    boolean ofRows = graph.cliques().count() > 0;
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                new DigestOutputStream(OutputStream.nullOutputStream(), content)))) {
      for (int v = 0; v < graph.vertexCount(); v++) {
        out.writeLong(graph.weight(v));
        int[] list = ofRows ? graph.cliques().holding(v) : graph.neighbors(v);
        // The sign keeps rows apart from neighbours with the same numbers.
        out.writeInt(ofRows ? ~list.length : list.length);
        for (int u : list) {
          out.writeInt(u);
        }
      }
      // Only then, so that other graphs keep the ids that earlier releases gave them.
      if (job.problem().restricted()) {
        for (int v = 0; v < graph.vertexCount(); v++) {
          out.writeLong(job.problem().graph().weight(v));
          out.writeBoolean(job.problem().included().get(v));
          out.writeBoolean(job.problem().excluded().get(v));
        }
      }
    }
    return HexFormat.of().formatHex(content.digest()) + job.name();
  }

  /** Leaves out what has its default, so that a field of a later version changes no id. */
  private static String canonical(JobSettings settings) {
    JobSettings usual = JobSettings.newBuilder().setTimeLimitMillis(-1).build();
    StringBuilder text = new StringBuilder();
    for (Schema.Field field : settings.getSchema().getFields()) {
      Object value = settings.get(field.pos());
      if (!Objects.equals(value, usual.get(field.pos()))) {
        text.append(' ')
            .append(field.name())
            .append('=')
            .append(value instanceof Map<?, ?> map ? new TreeMap<Object, Object>(map) : value);
      }
    }
    return text.toString();
  }

  private static String digest(String text) {
    return HexFormat.of().formatHex(Digests.sha256().digest(text.getBytes(UTF_8)), 0, DIGEST_BYTES);
  }
}
