package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.http.internal.HttpService;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.schemas.JobSettings;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What an upload gets unless it says otherwise, and the names that it can choose from. */
final class DefaultsRoute {
  private DefaultsRoute() {}

  /**
   * Adds the route.
   *
   * @param solvers those that this process knows of, which need not be all that the bridges have
   */
  static void addTo(HttpService http, JobFlags defaults, List<String> solvers) {
    JobSettings settings = defaults.settings();
    Map<String, Object> keys = new LinkedHashMap<>();
    defaults
        .timeLimit()
        .ifPresent(limit -> keys.put("time_limit", new BigDecimal(Display.plainSeconds(limit))));
    keys.putAll(new ResultKeys().workLimit(settings.getWorkLimit()).toMap());
    keys.put("preset", settings.getPreset());
    keys.put("solver", settings.getSolver());
    keys.put("presets", ReducerOptions.presetNames());
    keys.put(
        "solvers",
        Stream.concat(solvers.stream(), Stream.of(settings.getSolver())).distinct().toList());
    keys.put("formats", ReadOptions.formatNames());
    keys.put("rules", ReducerOptions.ruleNames());
    http.route(
        "GET", "/api/defaults", HttpService.Guard.ADMITTED, request -> request.answer(200, keys));
  }
}
