package dev.bellows.pipe.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Question;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.solvers.Answer;
import dev.bellows.solvers.Mwis;
import dev.bellows.solvers.Session;
import dev.bellows.solvers.TimeDivision;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Session} behind the pipe. Each call brings all its weights and settings, so one that the
 * client has abandoned leaves nothing behind but a set to start from.
 */
final class Solving {
  private static final Mwis USUAL = Mwis.within(TimeDivision.USUAL_LIMIT);

  private final Graph graph;
  private final Session session;
  private @Nullable Session ofListedRows;

  Solving(Decoder structure) {
    graph = Structures.read(structure);
    session = USUAL.open(Names.on(graph));
  }

  synchronized Encoder solve(Call call) throws BadInputException {
    Decoder in = call.in();
    boolean clique = in.flag();
    boolean wantsProgress = in.flag();
    Map<String, String> options = in.options();
    Question question = clique ? Question.clique() : Question.independentSet();
    question = question.withIncluded(in.set()).withExcluded(in.set());
    Mwis search = limits(options).withCancellation(call.cancelled());
    for (Map.Entry<String, String> option : options.entrySet()) {
      String value = option.getValue();
      switch (option.getKey()) {
        case "target" -> question = question.withTarget(new BigDecimal(value));
        case "cutoff" -> question = question.withCutoff(new BigDecimal(value));
        case "gap" -> question = question.withGap(new BigDecimal(value));
        case "top" -> question = question.withTop(Integer.parseInt(value));
        case "seed" -> search = search.withSeed(Long.parseLong(value));
        case "threads" -> search = search.withThreads(Integer.parseInt(value));
        case "work_limit" -> search = search.withWorkLimit(Double.parseDouble(value));
        case "time_limit" -> {}
        default -> throw Call.unknown(option.getKey());
      }
    }
    BitSet initial = in.set();
    if (!initial.isEmpty()) {
      Names.refuse(
          clique ? graph.missingEdge(initial) : graph.conflict(initial),
          "the initial set",
          clique ? "no edge joins them" : "an edge joins them");
      search = search.withInitialSolution(initial);
    }
    Session asked = clique && !graph.isExpanded() ? ofListedRows() : session;
    return encode(
        (in.flag() ? asked.setWeights(in.longs()) : asked.setWeights(in.decimals()))
            .setSearch(search)
            .solve(
                question,
                (weight, bound) -> {
                  if (wantsProgress) {
                    call.progress().accept(new Encoder().decimal(weight).decimal(bound));
                  }
                }));
  }

  private static Mwis limits(Map<String, String> options) {
    String seconds = options.get("time_limit");
    String work = options.get("work_limit");
    if (seconds != null) {
      return Mwis.within(Call.seconds(seconds));
    }
    return work == null ? USUAL : Mwis.withinWork(Double.parseDouble(work));
  }

  private Session ofListedRows() throws BadInputException {
    if (ofListedRows == null) {
      ofListedRows = USUAL.open(Names.on(Edges.listed(graph)));
    }
    return ofListedRows;
  }

  private static Encoder encode(Answer answer) {
    Encoder out =
        new Encoder()
            .set(answer.vertices())
            .decimal(answer.weight())
            .decimal(answer.upperBound())
            .flag(answer.optimal())
            .text(answer.outcome().label())
            .number(answer.provedRanks())
            .number(answer.ranks().size());
    answer.ranks().forEach(rank -> out.set(rank.vertices()).decimal(rank.weight()));
    return out;
  }
}
