package dev.bellows.cli.internal.bench;

import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.contender.OwnSolver;
import dev.bellows.bench.internal.runner.Setting;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.TuningFlags;
import dev.bellows.cli.internal.flags.WorkFlags;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.solvers.ExternalSolvers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Turns the flags into contenders, whose names say what sets them apart.
 *
 * @param timed whether Bellows has a time limit
 */
record Lineup(
    List<String> solvers,
    List<String> presets,
    List<Integer> threads,
    TuningFlags tuning,
    WorkFlags work,
    boolean timed,
    List<PeerFlags> peers) {

  /** Returns Bellows in every combination and then the peers, or refuses the flags. */
  List<Contender> contenders() {
    List<Contender> contenders = new ArrayList<>();
    for (String solver : solvers) {
      for (String preset : presets) {
        for (Optional<Double> limit : work.limits()) {
          threads.forEach(count -> contenders.add(bellows(solver, preset, limit, count)));
        }
      }
    }
    peers.forEach(peer -> contenders.addAll(peer.solvers(threads)));
    Set<String> names = new HashSet<>();
    for (Contender contender : contenders) {
      if (!names.add(contender.name())) {
        throw new UsageException(
            "two contenders are called '" + contender.name() + "'; give each its own --peer-name");
      }
    }
    return contenders;
  }

  private Contender bellows(String solver, String preset, Optional<Double> workLimit, int count) {
    // The child would refuse bad flags too, but once for each graph.
    String known = UsageException.ifRefused(() -> ExternalSolvers.none().named(solver)).name();
    tuning.options(preset, 0, count);
    List<String> flags =
        new ArrayList<>(List.of("--solver=" + known, "--preset=" + preset, "--threads=" + count));
    tuning.maxCycles().ifPresent(cycles -> flags.add("--max-cycles=" + cycles));
    if (!tuning.stopOnStall()) {
      flags.add("--no-early-stop");
    }
    tuning.rules().forEach((rule, on) -> flags.add((on ? "--enable=" : "--disable=") + rule));
    tuning.parameters().forEach((name, value) -> flags.add("--set=" + name + "=" + value));
    String name = "Bellows " + known + (presets.equals(List.of("default")) ? "" : " " + preset);
    String engines = String.join(",", work.engines(List.of(known)));
    if (!engines.isEmpty()) {
      flags.add("--engines=" + engines);
      name += ", engines " + engines;
    }
    name += workLimit.map(limit -> ", work limit " + JobLimits.workText(limit)).orElse("");
    return new OwnSolver(Setting.withThreads(name, count), count, flags, workLimit, timed);
  }
}
