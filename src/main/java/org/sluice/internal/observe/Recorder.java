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
  private final @Nullable SeriesRecorder details;
  private final @Nullable KnotRecorder knots;
  private final Map<Series, Table> series = new EnumMap<>(Series.class);
  private final Table means;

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
    means = new Table(problem.times().length, reported.length);
    series.put(Series.MEAN, means);
    details = problem.detailed() ? new SeriesRecorder(problem, components, series) : null;
    knots = problem.wants(Problem.Extra.CHECKABLE) ? new KnotRecorder(problem, components) : null;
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

  /** Takes one step of the method's state, with the same step as the queues' means. */
  public void accept(Step step, Step ofMeans, View view) {
    tracker.accept(ofMeans);
    double[] times = problem.times();
    for (;
        next < times.length && (times[next] < step.to() || step.to() >= problem.until());
        next++) {
      loops.run(reported.length, (from, to) -> sampleMeans(ofMeans, from, to));
      if (details != null) {
        details.output(next, step, ofMeans, view);
      }
    }
    if (details != null) {
      details.searchPeaks(step, ofMeans, view);
    }
    if (knots != null) {
      knots.accept(ofMeans);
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

  /** Ends the run, and follows the solution beyond it if that is wanted. */
  public Trajectory finish(
      Integrator integrator,
      Map<String, Object> extraFacts,
      List<Finding> warnings,
      Sequel.Continued solution) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("stepper", integrator.steppers());
    facts.put("steps", integrator.steps());
    facts.putAll(extraFacts);
    Measures measures = tracker.finish();
    if (problem.wants(Problem.Extra.SEQUEL) && !problem.outlook().repeats()) {
      tracker.addSequel(measures, Sequel.follow(problem, tracker, solution));
    }
    return new Trajectory(
        series,
        details == null ? Map.of() : details.peaks,
        measures,
        totals,
        facts,
        warnings,
        knots == null ? null : knots.curves,
        null);
  }
}
