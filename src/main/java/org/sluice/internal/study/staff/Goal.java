package org.sluice.internal.study.staff;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.StudyFault;

/** What every interval must reach, such as {@code service_level >= 0.8 and occupancy <= 0.9}. */
public record Goal(String text, List<Comparison> terms, Model model) {
  private static final List<String> FLOWS =
      List.of("arrivals", "throughput", "abandonment", "loss");

  /** The measures that more servers raise. They lower the rest, except the arrivals. */
  private static final List<String> RISE = List.of("service_level", "throughput", "servers");

  private static final List<String> MEASURES = Period.MEASURES.subList(2, Period.MEASURES.size());

  /** With fewer arrivals than this an interval is empty, and what they meet does not matter. */
  private static final double NOBODY = 1e-3;

  static Goal parse(String text, Model model, Queue queue) {
    List<Comparison> terms =
        Comparison.split(text, "and").map(part -> term(part, model, queue)).toList();
    if (terms.stream().noneMatch(term -> needsServers(term) && occurs(term.left(), queue))) {
      throw new Failure(StudyFault.Request.GOAL_NEEDS_NO_SERVERS);
    }
    return new Goal(text.strip(), terms, model);
  }

  private static Comparison term(String text, Model model, Queue queue) {
    Comparison written =
        Comparison.parse(text, model)
            .filter(term -> !term.left().matches(".*[<>].*"))
            .orElseThrow(() -> new Failure(new StudyFault.BadGoal(text)));
    String name = Csv.key(written.left().replaceFirst("^" + Pattern.quote(queue.name() + "."), ""));
    Comparison term = written.about(name);
    boolean level = name.equals("service_level");
    if (!MEASURES.contains(name)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.MEASURE, name, MEASURES));
    }
    if (level && queue.target() == null) {
      throw new Failure(new StudyFault.NoTarget(queue.name()));
    }
    double limit = limit(term, model, measure -> 1);
    if (limit > 1 && (level || name.equals("occupancy"))) {
      throw new Failure(
          new StudyFault.BadLimit(term.text(), "a fraction is at most 1; write 0.8 or 80%"));
    }
    if (needsServers(term) && (level ? limit == 1 : term.atMost() && limit <= 0)) {
      String why = "with random arrivals no count of servers reaches that; ask for a little less";
      throw new Failure(new StudyFault.BadLimit(term.text(), why));
    }
    return term;
  }

  private static boolean occurs(String measure, Queue queue) {
    return !(measure.equals("abandonment") && queue.abandon() == 0)
        && !(measure.equals("loss") && !queue.bounded() && !queue.balk().ever());
  }

  /** Whether more servers help to meet it. Any other term is a cap, which they can only break. */
  public static boolean needsServers(Comparison term) {
    return !term.left().equals("arrivals") && RISE.contains(term.left()) != term.atMost();
  }

  boolean mentions(String... measures) {
    return terms.stream().map(Comparison::left).anyMatch(List.of(measures)::contains);
  }

  /** A percentage of a flow is one of the interval's arrivals. */
  public double limit(Comparison term, ToDoubleFunction<String> measures) {
    return limit(term, model, measures);
  }

  private static double limit(Comparison term, Model model, ToDoubleFunction<String> measures) {
    Map<String, Double> others =
        term.limit().names().stream()
            .filter(MEASURES::contains)
            .distinct()
            .collect(Collectors.toMap(name -> name, measures::applyAsDouble));
    return term.limit(model, others)
        * (term.percent() && FLOWS.contains(term.left()) ? measures.applyAsDouble("arrivals") : 1);
  }

  private boolean meets(Comparison term, ToDoubleFunction<String> measures) {
    double value = measures.applyAsDouble(term.left());
    boolean ofServers =
        term.left().equals("servers") || (term.left().equals("occupancy") && !Double.isNaN(value));
    return (!ofServers && measures.applyAsDouble("arrivals") < NOBODY)
        || term.holds(value, limit(term, measures));
  }

  /** The first term that an interval with these measures misses. */
  public Optional<Comparison> missed(ToDoubleFunction<String> measures) {
    return terms.stream().filter(term -> !meets(term, measures)).findFirst();
  }

  /** The first missed term that more servers could meet. */
  Optional<Comparison> lacking(ToDoubleFunction<String> measures) {
    return terms.stream().filter(term -> needsServers(term) && !meets(term, measures)).findFirst();
  }
}
