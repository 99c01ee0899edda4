package dev.bellows.bench.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.SettingKeys;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class BatchReportTest {
  static {
    AvroSerde.trustSchemas();
  }

  private static Map<String, String> report(List<JobSettings> matrix) {
    Batch batch = new Batch("b");
    List<BatchReport.Entry> entries =
        matrix.stream()
            .map(settings -> Facts.expected(batch.jobId("g", settings), settings))
            .map(facts -> new BatchReport.Entry(JobStatus.of(facts).orElseThrow()))
            .toList();
    return new BatchReport("b", entries, Map.of()).files();
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void everySettingHasItsOwnNameAndStrokeInThePlots() {
    List<JobSettings> matrix = new ArrayList<>();
    for (String solver : List.of("auto", "exact", "cp-sat")) {
      for (long millis = 500; millis <= 5_000; millis += 500) {
        JobSettings.Builder settings =
            JobSettings.newBuilder().setSolver(solver).setTimeLimitMillis(millis);
        matrix.add(settings.build());
        matrix.add(settings.setRules(Map.of("twin", false)).build());
        matrix.add(settings.setSnapshotIntervalMillis(250L).build());
      }
    }

    Map<String, String> files = report(matrix);

    assertThat(matches(">([^<]*): 0<", files.get("cactus.svg")))
        .hasSameSizeAs(matrix)
        .doesNotHaveDuplicates()
        .contains("auto, 0.5 s", "exact, 5 s, twin=false, snapshot interval 0.25 s");
    for (String plot : List.of("cactus.svg", "profile-time.svg", "profile-weight.svg")) {
      assertThat(matches("h\\d+' (fill='none' stroke-width.*)/>", files.get(plot)))
          .hasSameSizeAs(matrix)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void everySettingIsAColumnAndTheReleasedColumnsComeFirst() {
    JobSettings all =
        new JobSettings(
            1L,
            1L,
            1L,
            "p",
            "1",
            1,
            1L,
            Map.of("r", true),
            Map.of("k", "v"),
            true,
            true,
            1L,
            "s",
            true,
            SolveMode.BRIDGE,
            1,
            1.0,
            List.of("dense"),
            "1",
            "1",
            "1",
            1,
            50_000_000L);

    String header = report(List.of(all)).get("results.csv").lines().findFirst().orElseThrow();

    assertThat(SettingKeys.texts(all)).hasSameSizeAs(JobSettings.getClassSchema().getFields());
    assertThat(header.split(",")).containsAll(SettingKeys.texts(all).keySet());
    assertThat(header)
        .startsWith(
            "file,job,batch,state,error,preset,requested_solver,time_limit,seed,requested_threads,spread,solve_mode,reduce_time,max_cycles,early_stop,fallback,switched_rules,parameters,vertices,edges,weight_unit,rounded,kernel_vertices,kernel_edges,offset,cycles,snapshots,seconds,total_seconds,stop_reason,solver,solver_failure,weight,upper_bound,gap_percent,optimal,proved_by,cover_weight,output,reference,verdict,version,threads,worker,");
  }
}
