package org.sluice.internal.observe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.observe.waits.Waits;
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

    /** The distribution of the queue's length. */
    LengthDistribution distribution(int queue);

    /** The variance of the length, which has this distribution. */
    default double variance(int queue, LengthDistribution distribution) {
      return distribution.variance();
    }

    /**
     * How often admitted arrivals find each length; null if the method takes that to follow the
     * distribution.
     */
    @Nullable LengthDistribution found(int queue);

    /** The waiting line of a queue whose discipline is {@link Discipline#BLOCKED}. */
    default WaitingLine waitingLine(int queue) {
      throw new IllegalStateException("this method blocks nobody");
    }

    /** What the clients and the variables have done so far. */
    default Responses responses() {
      return Responses.NONE;
    }

    /** The rate at which clients take attempts out of a queue, which is among its removals. */
    default double cancelled(int queue) {
      return 0;
    }

    /** The rate of a client's first attempts. */
    default double requests(int client) {
      throw new IllegalStateException("this method has no clients");
    }

    /** The fraction of a client's failures at an earlier time that its budget let be retried. */
    default double retried(int client, double time) {
      return 1;
    }

    /** Says that the state last loaded is that of this output time. */
    default void atOutput(int output) {}

    /** Whether the method follows only the means, and assumes the distributions. */
    default boolean meansOnly() {
      return false;
    }

    /**
     * The rate at which a customer would leave an empty queue, if the method has its own idea of
     * that.
     */
    default double leavingAlone(int queue) {
      return Double.NaN;
    }
  }

  private final Problem problem;
  private final View view;
  private final int[] reported;
  private final int[] components;
  private final ParallelLoop loops;
  private final Tracker tracker;
  private final @Nullable SeriesRecorder details;
  private final @Nullable ObservationRecorder observations;
  private final SeriesTables series;
  private final Table means;

  private final double[][] totals;
  private final double[] intervals;
  private final double[][][] byInterval;
  private final double[] flows = new double[Flow.COUNT];
  private final double[] floors;
  private final double[] capacities;
  private final double[] row;
  private final boolean whole;

  private int next;

  /** {@code components} says where each reported queue stands in the steps of means. */
  public Recorder(Problem problem, int[] components, ParallelLoop loops, View view) {
    this.problem = problem;
    this.view = view;
    this.reported = problem.reported();
    this.components = components;
    this.loops = loops;
    tracker = new Tracker(problem, components, loops);
    series = new SeriesTables(problem);
    means = series.table(Series.MEAN);
    intervals = problem.intervals();
    byInterval =
        new double[problem.waits() ? reported.length : 0][Math.max(0, intervals.length - 1)]
            [Flow.COUNT];
    details = problem.detailed() ? new SeriesRecorder(problem, components, series, view) : null;
    observations =
        problem.wants(Problem.Extra.CHECKABLE)
            ? new ObservationRecorder(problem, components)
            : null;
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
    if (observations != null) {
      observations.accept(ofMeans);
    }
    int rule = step.start().length > ofMeans.start().length && step.isShort() ? 0 : 1;
    for (double from = step.from(); totals.length > 0 && from < step.to(); ) {
      int interval = Math.min(intervals.length - 2, Doubles.floorIndex(intervals, from));
      double to =
          interval < 0 || interval == intervals.length - 2
              ? step.to()
              : Math.min(step.to(), intervals[interval + 1]);
      sumFlows(step, view, rule, from, to, interval);
      from = to;
    }
    problem.settings().progress().accept(step.to() / problem.until());
  }

  /** Adds a part of a step to the totals and, unless it is negative, to an interval's. */
  private void sumFlows(Step step, View view, int rule, double from, double to, int interval) {
    for (int node = 0; node < NODES[rule].length; node++) {
      view.load(step, from + NODES[rule][node] * (to - from));
      for (int k = 0; k < reported.length; k++) {
        view.flows(reported[k], flows);
        Doubles.addMultiple(totals[k], WEIGHTS[rule][node] * (to - from), flows);
        if (interval >= 0) {
          Doubles.addMultiple(byInterval[k][interval], WEIGHTS[rule][node] * (to - from), flows);
        }
      }
    }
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
      PostHorizonRun.Continued solution) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("stepper", integrator.steppers());
    facts.put("steps", integrator.steps());
    facts.putAll(extraFacts);
    Measures measures = tracker.finish();
    if (details != null) {
      System.arraycopy(details.late, 0, measures.late(), 0, reported.length);
    }
    Responses responses = view.responses();
    Waits waits = details == null ? null : details.finish(byInterval);
    if (PostHorizonRun.wanted(problem)) {
      tracker.addPostHorizon(measures, PostHorizonRun.follow(problem, tracker, solution));
    }

    return new Trajectory(
        series.tables,
        series.peaks,
        series.peakTimes,
        series.lows,
        waits,
        responses,
        measures,
        totals,
        facts,
        warnings,
        observations == null ? null : observations.curves,
        null);
  }
}
