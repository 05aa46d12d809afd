package org.sluice.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/**
 * A run's network as boxes and arrows, with the mean flow along each arrow where the queues' own
 * flows decide it: as a fixed fraction of a flow out of its source, or as what the other arrows
 * leave of a box's balance. A stream from outside that no balance gives is read from its schedule.
 * The rest stay unknown.
 */
public final class FlowDiagram {
  /** {@code kind} is queue, dispatcher, transition, client or variable. */
  public record Box(String name, String kind) {}

  /**
   * An arrow between two boxes. An end of -1 is outside the network.
   *
   * @param kind route, take or signal
   * @param rates at each output time, or null if they are unknown
   */
  public record Flow(int from, int to, String kind, double @Nullable [] rates) {}

  private final Model model;
  private final double[] times;
  private final Trajectory found;
  private final List<Box> boxes;
  private final List<Wiring.Arrow> arrows;
  private final double[] @Nullable [] flows;

  /** By box, the arrows that make up its arrivals and its throughput. */
  private final Map<Integer, List<Integer>> into;

  private final Map<Integer, List<Integer>> outOf;

  FlowDiagram(Problem problem, Trajectory found) {
    Wiring wiring = new Wiring(problem.compiled());
    model = problem.model();
    times = problem.times();
    this.found = found;
    boxes = wiring.boxes();
    arrows = wiring.arrows();
    flows = new double[arrows.size()][];
    into = grouped(arrow -> arrow.kind() == Wiring.Kind.ROUTE ? arrow.to() : Wiring.OUTSIDE);
    outOf = grouped(arrow -> arrow.of() == Series.THROUGHPUT ? arrow.from() : Wiring.OUTSIDE);
    // The balances need every queue's flows.
    if (Arrays.equals(problem.reported(), IntStream.range(0, model.size()).toArray())) {
      deduce();
      readSchedules();
      deduce();
    }
  }

  /** The queues come first, and then the dispatchers. */
  public List<Box> boxes() {
    return boxes;
  }

  public List<Flow> arrows() {
    List<Flow> all = new ArrayList<>();
    for (Wiring.Arrow arrow : arrows) {
      String kind = arrow.kind().name().toLowerCase(Locale.ROOT);
      all.add(new Flow(arrow.from(), arrow.to(), kind, flows[all.size()]));
    }
    return all;
  }

  private Map<Integer, List<Integer>> grouped(Function<Wiring.Arrow, Integer> box) {
    return IntStream.range(0, flows.length)
        .boxed()
        .collect(Collectors.groupingBy(a -> box.apply(arrows.get(a))));
  }

  private void readSchedules() {
    for (int a = 0; a < flows.length; a++) {
      List<Schedule> rates = arrows.get(a).rates();
      if (flows[a] == null && !rates.isEmpty() && rates.stream().noneMatch(Schedule::reads)) {
        flows[a] =
            Arrays.stream(times)
                .map(t -> rates.stream().mapToDouble(rate -> rate.at(t)).sum())
                .toArray();
      }
    }
  }

  private void deduce() {
    for (long before = -1; before < known(); ) {
      before = known();
      for (int a = 0; a < flows.length; a++) {
        Wiring.Arrow arrow = arrows.get(a);
        if (flows[a] == null && !Double.isNaN(arrow.fraction())) {
          double[] whole =
              arrow.from() < model.size()
                  ? series(arrow.of(), arrow.from())
                  : sum(into.getOrDefault(arrow.from(), List.of()));
          flows[a] =
              whole == null ? null : Arrays.stream(whole).map(v -> v * arrow.fraction()).toArray();
        }
      }
      for (int i = 0; i < model.size(); i++) {
        // Those who skip a queue are in none of its flows.
        if (!model.queue(i).skips()) {
          balance(series(Series.ARRIVALS, i), into.getOrDefault(i, List.of()));
          balance(series(Series.THROUGHPUT, i), outOf.getOrDefault(i, List.of()));
        }
      }
      for (int box = model.size(); box < model.size() + model.dispatchers().size(); box++) {
        balance(sum(outOf.getOrDefault(box, List.of())), into.getOrDefault(box, List.of()));
        balance(sum(into.getOrDefault(box, List.of())), outOf.getOrDefault(box, List.of()));
      }
    }
  }

  private long known() {
    return Arrays.stream(flows).filter(Objects::nonNull).count();
  }

  private double @Nullable [] series(Series series, int queue) {
    Table table = found.series().get(series);
    return table == null ? null : table.column(queue);
  }

  private double @Nullable [] sum(List<Integer> some) {
    double[] sum = new double[times.length];
    for (int a : some) {
      double[] flow = flows[a];
      if (flow == null) {
        return null;
      }
      Doubles.addMultiple(sum, 1, flow);
    }
    return sum;
  }

  /** Gives the one unknown arrow among these, if there is just one, the rest of the total. */
  private void balance(double @Nullable [] total, List<Integer> some) {
    List<Integer> unknown = some.stream().filter(a -> flows[a] == null).toList();
    double[] rest =
        unknown.size() == 1 ? sum(some.stream().filter(a -> flows[a] != null).toList()) : null;
    if (total != null && rest != null) {
      Arrays.setAll(rest, k -> Math.max(0, total[k] - rest[k]));
      flows[unknown.get(0)] = rest;
    }
  }
}
