package dev.bellows.ingest.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What has become of the graphs of one upload, and the answer that tells of it. */
final class UploadedJobs {
  private static final Logger LOG = LoggerFactory.getLogger(UploadedJobs.class);

  private final List<JobClient.Receipt> receipts = new ArrayList<>();
  private final List<Map<String, Object>> entries = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable String firstReadAs;
  private @Nullable IOException firstRefusal;

  void warn(String warning) {
    warnings.add(warning);
  }

  void add(JobInput input, JobClient.Receipt receipt, JobSettings settings) {
    LOG.debug("An upload is job {}", receipt.job());
    firstReadAs = receipts.isEmpty() ? input.readAs() : firstReadAs;
    receipts.add(receipt);
    Map<String, Object> entry = new LinkedHashMap<>(Map.of("file", input.name()));
    entry.put("job", receipt.job());
    entry.put("created", receipt.created());
    entry.putAll(new ResultKeys().settings(settings).readAs(input.readAs()).toMap());
    entries.add(entry);
  }

  void refuse(String file, IOException refusal) {
    firstRefusal = firstRefusal == null ? refusal : firstRefusal;
    Map<String, Object> entry = new LinkedHashMap<>(Map.of("file", file));
    entry.put("error", String.valueOf(refusal.getMessage()));
    entries.add(entry);
    warn("not submitted: " + refusal.getMessage());
  }

  boolean anyCreated() {
    return receipts.stream().anyMatch(JobClient.Receipt::created);
  }

  /**
   * Returns the answer, in which the first job stands where a single one does.
   *
   * @throws IOException the first refusal, if there is no job
   */
  Map<String, Object> keys() throws IOException {
    if (receipts.isEmpty()) {
      throw firstRefusal == null ? new BadInputException("the upload has no graph") : firstRefusal;
    }
    Map<String, Object> keys = new LinkedHashMap<>(Map.of("job", receipts.get(0).job()));
    keys.put("created", anyCreated());
    keys.putAll(new ResultKeys().readAs(firstReadAs).toMap());
    if (entries.size() > 1) {
      keys.put("jobs", entries);
    }
    keys.put("warnings", warnings);
    return keys;
  }
}
