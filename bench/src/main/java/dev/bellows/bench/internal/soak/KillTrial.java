package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.core.Graph;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** Mixed graphs through two reducers and a bridge, which are killed again and again. */
final class KillTrial implements Trial {
  private static final int GRAPHS = 200;
  private static final List<Model> MODELS = List.of(Model.values());
  private static final int BRIDGE = 2;
  private static final int BROKER = -1;

  /** Whom to kill, in turn; 0 and 1 are the reducers. */
  private static final int[] VICTIMS = {0, 1, 0, BRIDGE, 1, 0, BROKER, 1, 0, BRIDGE, 1, 0, 1};

  /** One job in so many is long enough to be killed between its snapshots. */
  private static final int LONG_EVERY = 10;

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < GRAPHS; i++) {
      submit(checker, i % LONG_EVERY == 0, random);
    }
    Fleet fleet = checker.fleet();
    long started = System.nanoTime();
    fleet.hire("reducer", "reducer", "bridge");
    for (int turn = 0; turn < VICTIMS.length; turn++) {
      int victim = VICTIMS[turn];
      // Paced by the work done, so that every kill falls amid it on a machine of any speed.
      int due = (turn + 1) * GRAPHS / (VICTIMS.length + 2);
      while (checker.kernels().size() < due || (victim != BROKER && !fleet.isReady(victim))) {
        checker.poll();
      }
      if (victim == BROKER) {
        fleet.restartCluster();
      } else {
        fleet.replace(victim);
      }
    }
    checker.awaitSolutions();
    Duration time = Trial.since(started);
    int kills = VICTIMS.length - 1;
    long retried = checker.kernels().stream().filter(kernel -> kernel.getAttempt() > 1).count();
    figures
        .put("graphs", GRAPHS)
        .put("verified", checker.solutions().size())
        .put("kills", kills)
        .put("broker_restarts", 1)
        .put("retried", retried)
        .put("seconds", time)
        .line(
            "kills: %d of %d graphs solved and verified in %.0f s, through %d kills and a broker restart; %d were reduced in more than one attempt",
            checker.solutions().size(), GRAPHS, Trial.seconds(time), kills, retried);
    // Kills that hit no job would have shown nothing.
    return retried > 0;
  }

  private static void submit(ResultChecker checker, boolean isLong, SplittableRandom random)
      throws IOException {
    Model model = isLong ? Model.GEOMETRIC : MODELS.get(random.nextInt(MODELS.size()));
    int vertices = isLong ? 20_000 : (int) Math.pow(10, random.nextDouble(2, 4.5));
    long edges = (long) vertices * (isLong ? 10 : random.nextInt(2, 8));
    Graph graph = model.draw(vertices, edges, Model.USUAL_WEIGHTS, random.nextLong());
    checker.submit(
        graph,
        JobSettings.newBuilder()
            .setTimeLimitMillis(10_000)
            .setReduceTimeMillis(isLong ? 4_000L : 300L)
            .setSolveTimeMillis(100L)
            .setStopOnStall(!isLong)
            .setSnapshotIntervalMillis(250L)
            .setThreads(1)
            .build());
  }
}
