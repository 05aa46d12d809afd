package org.sluice.internal.methods;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.Piece;

/** Forward equations for probabilities, on a truncated set of states that grows when it must. */
public interface Forward extends OdeSystem {
  int REDRAW_LIMIT = 2000;

  /** The state in which the queues are independent, with these distributions. */
  double[] begin(LengthDistribution[] distributions, Piece piece);

  /** Moves to a new piece of time; the state may be laid out afresh. */
  double[] enter(Piece piece, double[] state);

  /** Null if the truncation was wide enough for the step; else its start, laid out more widely. */
  double @Nullable [] widen(Step step);

  /** The state with one queue, which nothing else reads, put back to a distribution. */
  default double[] restart(int queue, LengthDistribution distribution, double[] state) {
    throw new IllegalStateException("this method does not opt in to counters at rest");
  }

  /**
   * All that is read from a state: a linear map, so that a step can be read at many times with no
   * further pass over the state. It is the state itself unless something much shorter will do.
   */
  default double[] summary(double[] state) {
    return state;
  }

  /** Every queue's mean: a linear map. */
  double[] means(double[] summary);

  /** Takes up a state for {@link #distribution} and {@link #flows}. */
  void load(double time, double[] summary);

  LengthDistribution distribution(int queue);

  /** The rate at which customers join the queue, by the number of others that they find. */
  LengthDistribution found(int queue);

  void flows(int queue, double[] out);

  default WaitingLine waitingLine(int queue) {
    throw new IllegalStateException("this method holds nobody");
  }

  /** Tells it that the state last loaded is that of an output time. */
  default void watch(int output) {}

  /** How the truncation ended up, by the names that the facts have in JSON. */
  Map<String, Object> facts(double[] state);

  List<Finding> warnings();

  /** The greatest length that an adder may draw; it has no bound when its target is surely busy. */
  static int redrawLimit(Queue queue, int limit) {
    return (int) Math.min(queue.capacity(), limit + 2 * queue.initial());
  }

  /** The greatest length of each queue: its capacity, or what its adders may draw. */
  static int[] limits(Model model, int limit) {
    int[] limits = model.queues().stream().mapToInt(Queue::capacity).toArray();
    model.signals().stream()
        .filter(signal -> signal.effect() instanceof Effect.Redraw)
        .forEach(signal -> limits[signal.to()] = redrawLimit(model.queue(signal.to()), limit));
    return limits;
  }
}
