package org.sluice.internal.methods;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;

/**
 * Kolmogorov's forward equations, on a truncated set of states that grows when it must. {@link
 * ForwardRun} integrates them.
 */
public abstract class ForwardEquations implements OdeSystem, Recorder.View {
  public static final int REDRAW_LIMIT = 2000;

  protected final Model model;
  protected final Set<Finding> warnings = new LinkedHashSet<>();
  protected Piece piece = Piece.BEFORE;

  /** What acts on the state between steps. A system that has any never widens. */
  protected final List<FluidComponent> components = new ArrayList<>();

  /** The step in hand, as {@link #summary} sees it. */
  private @Nullable Step summarised;

  private double[] interpolated = {};

  protected ForwardEquations(Model model) {
    this.model = model;
  }

  /** The state in which the queues are independent, with these distributions. */
  protected abstract double[] begin(LengthDistribution[] distributions);

  /**
   * The state for a new {@link #piece}, which may be laid out afresh.
   *
   * @param recounted whether a number of servers has changed
   */
  protected abstract double[] enter(double[] state, boolean recounted);

  /** Fails if the solution has stopped making sense. */
  protected void vet(Step step) {}

  /** Null if the truncation was wide enough for the step; else its start, laid out more widely. */
  protected abstract double @Nullable [] widen(Step step);

  /** The state with one queue, which nothing else reads, put back to a distribution. */
  protected double[] restart(int queue, LengthDistribution distribution, double[] state) {
    throw new IllegalStateException("this method takes no counters in a steady start");
  }

  /**
   * All that is read from a state: a linear map, so that a step can be read at many times with no
   * further pass over the state. It is the state itself unless something much shorter will do.
   */
  protected double[] summary(double[] state) {
    return state;
  }

  /** Every queue's mean: a linear map. */
  protected abstract double[] means(double[] summary);

  /** Takes up a state for {@link #distribution} and {@link #flows}. */
  protected abstract void load(double time, double[] summary);

  /**
   * The error allowed in a step. Probabilities far below the relative tolerance move no mean, so
   * they need no digits.
   */
  protected Tolerance tolerance(Tolerance asked) {
    return new Tolerance(
        asked.relative(),
        Math.max(1e-3 * asked.relative(), Math.min(asked.absolute(), 1e-2 * asked.relative())));
  }

  /** The problem as the recorder is to see it. */
  protected Problem observed(Problem problem) {
    return problem;
  }

  /** Tells the integrator what to expect of these equations. */
  protected void prepare(Integrator integrator) {}

  /** How the truncation ended up, by the names that the facts have in JSON. */
  protected abstract Map<String, Object> facts(double[] state);

  protected List<Finding> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public boolean autonomous() {
    return !piece.smooth();
  }

  /** Takes up a step for the recorder. {@code continued} says that it starts as the last ended. */
  final Step summarise(Step step, boolean continued) {
    double[] end = summary(step.end());
    Step before = summarised;
    if (end == step.end()) {
      summarised = step;
    } else if (continued && before != null && step.parts().length == 0) {
      summarised = before.followedBy(step.to(), end, summary(step.endDerivative()));
    } else {
      summarised = step.project(this::summary);
    }
    return summarised;
  }

  @Override
  public final void load(Step step, double time) {
    Step summary = requireNonNull(summarised);
    int size = summary.start().length;
    interpolated = interpolated.length == size ? interpolated : new double[size];
    summary.values(time, interpolated);
    load(time, interpolated);
  }

  /** The greatest length that an adder may draw; it has no bound when its target is surely busy. */
  public static int redrawLimit(Queue queue, int limit) {
    return (int) Math.min(queue.capacity(), limit + 2 * queue.initial());
  }

  /** The greatest length of each queue: its capacity, or what its adders may draw. */
  protected final int[] limits(int limit) {
    int[] limits = model.queues().stream().mapToInt(Queue::capacity).toArray();
    model.signals().stream()
        .filter(signal -> signal.effect() instanceof Effect.Redraw)
        .forEach(signal -> limits[signal.to()] = redrawLimit(model.queue(signal.to()), limit));
    return limits;
  }
}
