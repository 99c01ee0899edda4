package dev.bellows.bench.internal.reduce;

import dev.bellows.bench.internal.reduce.ReduceRun.Sample;
import dev.bellows.bench.internal.report.Csv;
import dev.bellows.bench.internal.report.Origin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs and their curves as CSV. */
final class CsvTables {
  /** A column; its value is empty where it does not apply. */
  private record Column(String name, Function<ReduceRun, Optional<?>> value) {
    static Column always(String name, Function<ReduceRun, Object> value) {
      return new Column(name, value.andThen(Optional::of));
    }
  }

  private static final List<Column> KEY =
      List.of(
          Column.always("graph", ReduceRun::graph),
          Column.always("tool", run -> run.setting().peer() ? run.setting().name() : "bellows"),
          new Column("preset", run -> ifBellows(run).map(own -> own.setting().name())),
          new Column("threads", run -> Optional.of(run.setting().threads()).filter(n -> n > 0)),
          new Column("time_limit", run -> run.setting().timeLimit()),
          Column.always("seed", ReduceRun::seed));

  private static final List<Column> OUTCOME =
      List.of(
          Column.always("vertices", run -> run.input().vertices()),
          Column.always("edges", run -> run.input().edges()),
          Column.always("kernel_vertices", run -> run.result().vertices()),
          Column.always("kernel_edges", run -> run.result().edges()),
          Column.always("seconds", run -> run.result().time()),
          new Column("cycles", run -> ifBellows(run).map(ReduceRun::cycles)),
          new Column("stop_reason", run -> ifBellows(run).map(ReduceRun::stopReason)),
          new Column("vertices_at_peer_stop", run -> atPeerStop(run).map(Sample::vertices)),
          new Column("edges_at_peer_stop", run -> atPeerStop(run).map(Sample::edges)),
          new Column("version", run -> origin(run).version()),
          new Column("worker", run -> origin(run).worker()));

  private CsvTables() {}

  private static Optional<ReduceRun> ifBellows(ReduceRun run) {
    return run.setting().peer() ? Optional.empty() : Optional.of(run);
  }

  private static Origin origin(ReduceRun run) {
    return Origin.here(run.setting().peer(), run.seed(), run.setting().threads());
  }

  private static Optional<Sample> atPeerStop(ReduceRun run) {
    return Optional.ofNullable(run.rival()).map(rival -> run.at(rival.result().time()));
  }

  private static Stream<Column> runColumns() {
    return Stream.concat(KEY.stream(), OUTCOME.stream());
  }

  static Map<String, Optional<?>> fieldsOf(ReduceRun run) {
    Map<String, Optional<?>> fields = new LinkedHashMap<>();
    runColumns().forEach(column -> fields.put(column.name(), column.value().apply(run)));
    return fields;
  }

  static String runHeader() {
    return Csv.row(runColumns().map(Column::name));
  }

  static String runRow(ReduceRun run) {
    return Csv.row(fieldsOf(run).values().stream());
  }

  static String curveHeader() {
    return Csv.row(
        Stream.concat(
            KEY.stream().map(Column::name),
            Stream.of("seconds", "kernel_vertices", "kernel_edges")));
  }

  static String curveRows(ReduceRun run) {
    return run.curve().stream()
        .map(
            sample ->
                Csv.row(
                    Stream.<Object>concat(
                        KEY.stream().map(column -> column.value().apply(run)),
                        Stream.of(sample.time(), sample.vertices(), sample.edges()))))
        .collect(Collectors.joining());
  }
}
