package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Law;
import org.sluice.internal.model.Queue;
import org.sluice.internal.ode.Integrator;
import org.sluice.internal.ode.Step;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * Samples an integration at the output times, and sums its flows by Gauss quadrature on each step.
 */
public final class Recorder {
  private static final double ROUNDING = 1e-9;

  private static final double[][] NODES = {
    {0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6},
    {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)}
  };
  private static final double[][] WEIGHTS = {{0.5, 0.5}, {5.0 / 18, 8.0 / 18, 5.0 / 18}};

  /** A method's state, read at one time. */
  public interface View {
    void load(Step step, double time);

    void flows(int queue, double[] out);

    /** The law of the queue's length, or null if the method knows only its mean. */
    @Nullable Law law(int queue);

    default double delay(Delays delays, int queue, double time, double mean, double[] flows) {
      return delays.of(queue, time, requireNonNull(law(queue))::expect, mean, 0, flows);
    }
  }

  private final Problem problem;
  private final int[] reported;
  private final int[] components;
  private final ParallelLoop loops;
  private final Tracker tracker;
  private final Delays delays;
  private final Map<Series, Table> series = new EnumMap<>(Series.class);
  private final Table means;
  private final Table[] flowTables;
  private final Table delayTable;
  private final double[][] totals;
  private final double[] flows = new double[Flow.COUNT];
  private final double[] floors;
  private final double[] capacities;
  private final double[] row;
  private final boolean whole;

  private int next;

  /** {@code components} says where each reported queue stands in the steps of means. */
  public Recorder(Problem problem, int[] components, ParallelLoop loops) {
    this.problem = problem;
    this.reported = problem.reported();
    this.components = components;
    this.loops = loops;
    tracker = new Tracker(problem, components, loops);
    delays = new Delays(problem);
    means = table(Series.MEAN);
    flowTables =
        problem.detailed()
            ? Series.FLOWS.stream().map(this::table).toArray(Table[]::new)
            : new Table[0];
    delayTable = problem.detailed() ? table(Series.DELAY) : new Table(0, 0);
    totals = new double[problem.detailed() ? reported.length : 0][Flow.COUNT];
    floors = new double[reported.length];
    capacities = new double[reported.length];
    boolean inOrder = true;
    for (int k = 0; k < reported.length; k++) {
      Queue queue = problem.model().queue(reported[k]);
      floors[k] = queue.floor();
      capacities[k] = queue.bounded() ? queue.capacity() : Double.MAX_VALUE;
      inOrder &= components[k] == k;
    }
    whole = inOrder;
    row = new double[reported.length];
  }

  /** Explicit steps on thousands of probabilities are far shorter than any change in the means. */
  public static boolean isShort(Step step) {
    return step.parts().length > 0 && step.start().length > 2000;
  }

  private Table table(Series kind) {
    Table table = series.get(kind);
    if (table == null) {
      table = new Table(problem.times().length, reported.length);
      series.put(kind, table);
    }
    return table;
  }

  /** Takes one step of the method's state, with the same step as the queues' means. */
  public void accept(Step step, Step ofMeans, View view) {
    tracker.accept(ofMeans);
    double[] times = problem.times();
    for (;
        next < times.length && (times[next] < step.to() || step.to() >= problem.until());
        next++) {
      loops.run(reported.length, (from, to) -> sampleMeans(ofMeans, from, to));
      if (totals.length > 0) {
        view.load(step, times[next]);
        for (int k = 0; k < reported.length; k++) {
          sampleDetails(view, k);
        }
      }
    }
    int rule = step.start().length > ofMeans.start().length && isShort(step) ? 0 : 1;
    for (int node = 0; totals.length > 0 && node < NODES[rule].length; node++) {
      view.load(step, step.from() + NODES[rule][node] * step.span());
      for (int k = 0; k < reported.length; k++) {
        view.flows(reported[k], flows);
        Doubles.addMultiple(totals[k], WEIGHTS[rule][node] * step.span(), flows);
      }
    }
    problem.settings().progress().accept(step.to() / problem.until());
  }

  private void sampleMeans(Step step, int from, int to) {
    double time = problem.times()[next];
    if (whole) {
      step.values(time, row, from, to);
    }
    for (int k = from; k < to; k++) {
      double mean = whole ? row[k] : step.curve(components[k]).at(time);
      row[k] = Math.max(0, Math.min(mean, capacities[k]));
      means.set(next, k, row[k] + floors[k]);
    }
  }

  private void sampleDetails(View view, int k) {
    view.flows(reported[k], flows);
    for (int f = 0; f < flows.length; f++) {
      flowTables[f].set(next, k, flows[f] > 0 || f == Flow.REMOVAL.index() ? flows[f] + 0.0 : 0);
    }
    delayTable.set(next, k, view.delay(delays, reported[k], problem.times()[next], row[k], flows));
    Law law = view.law(reported[k]);
    if (law == null) {
      return;
    }
    table(Series.SD)
        .set(next, k, Math.sqrt(Math.max(0, law.expect(n -> (n - row[k]) * (n - row[k])))));
    int length = law.low();
    double below = law.at(length);
    for (Series percentile : Series.PERCENTILES) {
      for (double level = percentile.level() - ROUNDING; below < level && length < law.high(); ) {
        below += law.at(++length);
      }
      table(percentile).set(next, k, length + floors[k]);
    }
  }

  public Trajectory finish(
      Integrator integrator, Map<String, Object> extraFacts, List<Finding> warnings) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("stepper", integrator.steppers());
    facts.put("steps", integrator.steps());
    facts.putAll(extraFacts);
    return new Trajectory(series, tracker.finish(k -> 0), totals, List.of(), facts, warnings);
  }
}
