package dev.bellows.ingest.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.http.internal.FormData;
import dev.bellows.http.internal.HttpRefusal;
import dev.bellows.http.internal.Request;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One {@code POST /api/jobs}, whose body is a file or a form of files. */
final class UploadRoute {
  private static final String GRAPH = "graph";
  private static final String WEIGHTS = "weights";
  private static final String START = "initial-solution";
  private static final String INCLUDE = "include";
  private static final String EXCLUDE = "exclude";
  private static final String UNNAMED = "upload";

  private final JobClient client;
  private final GraphLimits limits;
  private final Request request;
  private final @Nullable String id;
  private final @Nullable String name;
  private final @Nullable Batch batch;
  private final Intake chosen;
  private final ReadOptions reading;
  private final UploadedJobs jobs = new UploadedJobs();

  /** The parts of a form that list vertices. */
  private record Lists(
      FormData.@Nullable Part start,
      FormData.@Nullable Part include,
      FormData.@Nullable Part exclude) {}

  /** Reads the query, or refuses it. */
  UploadRoute(
      JobClient client,
      GraphLimits limits,
      Function<Map<String, List<String>>, Intake> intake,
      Request request)
      throws HttpRefusal {
    this.client = client;
    this.limits = limits;
    this.request = request;
    Map<String, List<String>> query = request.query();
    id = JobRoutes.take(query, "job-id").map(JobClient::checkJobId).orElse(null);
    name = JobRoutes.take(query, "name").orElse(null);
    batch = JobRoutes.take(query, "batch").map(Batch::new).orElse(null);
    if (id != null && batch != null) {
      throw new HttpRefusal(
          400, "give only one of job-id and batch, which chooses the ids of its jobs");
    }
    for (String list : List.of(INCLUDE, EXCLUDE)) {
      if (query.containsKey(list)) {
        throw new HttpRefusal(
            400, "send the ids to %1$s as the part '%1$s' of a form".formatted(list));
      }
    }
    chosen = intake.apply(query);
    if (batch == null && chosen.matrix().size() > 1) {
      throw new HttpRefusal(400, "lists of settings make a batch, so name one, as in batch=NAME");
    }
    // A query may lower this limit of the service's, but not lift it.
    reading =
        chosen
            .reading()
            .withUnpackedLimit(
                Math.min(
                    chosen.reading().unpackedLimit(),
                    intake.apply(Map.of()).reading().unpackedLimit()));
  }

  void answer() throws IOException {
    String whole = Objects.requireNonNullElse(name, UNNAMED);
    Map<String, Object> keys;
    try {
      limits.checkBytes(request.header("Content-Length").map(Long::parseLong).orElse(0L), whole);
      if (FormData.isIn(request)) {
        try (FormData form = FormData.receive(request, bytes -> limits.checkBytes(bytes, whole))) {
          submit(form);
        }
      } else {
        submit(
            GraphSource.in(request.body(), whole, limits.apply(reading, whole)),
            new Lists(null, null, null));
      }
      keys = jobs.keys();
    } catch (GraphLimits.Exceeded e) {
      throw new HttpRefusal(413, String.valueOf(e.getMessage()));
    }
    request.answer(jobs.anyCreated() ? 201 : 200, keys);
  }

  private void submit(FormData form) throws IOException {
    for (FormData.Part part : form.parts()) {
      if (!Set.of(GRAPH, WEIGHTS, START, INCLUDE, EXCLUDE).contains(part.field())) {
        throw new HttpRefusal(
            400,
            "the form has a part '%s', but takes %s, %s, %s, %s and %s; settings go in the query"
                .formatted(
                    Display.printable(part.field()), GRAPH, WEIGHTS, START, INCLUDE, EXCLUDE));
      }
    }
    FormData.Part weights = only(form, WEIGHTS);
    FormData.Part start = only(form, START);
    if (weights != null && request.query().containsKey("random-weights")) {
      throw new HttpRefusal(400, "give only one of weights and random-weights");
    }
    if (start != null && chosen.settings().getSolveMode() != SolveMode.BRIDGE) {
      throw new HttpRefusal(400, START + " does not go with kernel-only or external-only");
    }
    Lists lists = new Lists(start, only(form, INCLUDE), only(form, EXCLUDE));
    if (lists.include() != null && chosen.settings().getSolveMode() == SolveMode.KERNEL_ONLY) {
      throw new HttpRefusal(
          400, INCLUDE + " does not go with kernel-only, since a trace cannot hold it");
    }
    ReadOptions options =
        weights == null ? reading : reading.withWeights(weights.content(), nameOf(weights));
    List<GraphSource> graphs =
        GraphSource.among(
            parts(form, GRAPH).stream()
                .map(part -> Map.entry(nameOf(part), part.content()))
                .toList(),
            file -> limits.apply(options, file));
    if (graphs.size() > 1 && (weights != null || start != null)) {
      throw new HttpRefusal(
          400,
          weights != null
              ? "a file of weights is for one graph, not %s; send each graph's with the graphs, as NAME.weights"
                  .formatted(graphs.size())
              : "an initial solution is for one graph, not " + graphs.size());
    }
    submit(graphs, lists);
  }

  /** A bad graph does not stop the others. */
  private void submit(List<GraphSource> graphs, Lists lists) throws IOException {
    if (graphs.size() > 1 && id != null) {
      throw new HttpRefusal(400, "job-id is for one graph, not " + graphs.size());
    }
    chosen.warnings().forEach(jobs::warn);
    if (lists.start() == null && request.query().containsKey(START + "-format")) {
      jobs.warn("--%s-format does nothing without an initial solution".formatted(START));
    }
    int settings = chosen.matrix().size();
    if (settings > 1 && (long) settings * graphs.size() > Intake.MAX_JOBS) {
      throw new HttpRefusal(
          400,
          "%s settings on %s graphs make more than the limit of %s jobs; nothing was queued"
              .formatted(settings, graphs.size(), Intake.MAX_JOBS));
    }
    for (GraphSource graph : graphs) {
      String file = graphs.size() == 1 && name != null ? name : graph.fileName();
      try {
        JobInput input =
            JobInput.read(warnings -> input(file, graph.read(warnings), lists), jobs::warn);
        List<JobClient.Receipt> receipts =
            batch == null
                ? List.of(client.submit(id, input, chosen.settings()))
                : client.submit(batch, input, chosen.matrix());
        for (int i = 0; i < receipts.size(); i++) {
          jobs.add(input, receipts.get(i), chosen.matrix().get(i));
        }
      } catch (BadInputException | GraphLimits.Exceeded e) {
        jobs.refuse(file, e);
      }
    }
  }

  private JobInput input(String file, GraphFile graph, Lists lists) throws IOException {
    BitSet start = lists.start() == null ? null : setIn(lists.start(), graph);
    Question question =
        Question.independentSet()
            .withIncluded(idsIn(lists.include(), graph))
            .withExcluded(idsIn(lists.exclude(), graph));
    try {
      return new JobInput(file, graph, start, question);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static BitSet idsIn(FormData.@Nullable Part list, GraphFile graph) throws IOException {
    if (list == null) {
      return new BitSet();
    }
    try (InputStream in = Files.newInputStream(list.content())) {
      return SolutionFiles.read(in, nameOf(list), graph, SolutionFormat.IDS);
    }
  }

  private BitSet setIn(FormData.Part start, GraphFile graph) throws IOException {
    try (InputStream in = Files.newInputStream(start.content())) {
      return chosen.start().read(in, nameOf(start), graph);
    }
  }

  private static List<FormData.Part> parts(FormData form, String field) {
    return form.parts().stream().filter(part -> part.field().equals(field)).toList();
  }

  private static FormData.@Nullable Part only(FormData form, String field) throws HttpRefusal {
    List<FormData.Part> parts = parts(form, field);
    if (parts.size() > 1) {
      throw new HttpRefusal(400, "the form has more than one part '" + field + "'");
    }
    return parts.isEmpty() ? null : parts.get(0);
  }

  private static String nameOf(FormData.Part part) {
    return part.fileName().isEmpty() ? part.field() : Display.printable(part.fileName());
  }
}
