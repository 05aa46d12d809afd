package org.sluice.internal.steady;

import java.util.List;
import java.util.Locale;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Model;

/**
 * Where a network ends up. Lengths here are as users see them, floors included, and a value that
 * does not exist is NaN.
 *
 * @param basis the theorem that makes it exact, or what breaks the product form
 * @param fluid the means at which the fluid model of the random network rests, from the floor
 * @param outcomes what a network with deadlines or observing dispatch was seen to do
 */
public record Steady(
    Model model,
    Regime regime,
    Basis basis,
    Equilibrium fluid,
    double residual,
    Columns queues,
    List<Firing> transitions,
    List<Outcome> outcomes,
    double seconds) {

  public enum Regime {
    EQUILIBRIUM,
    SATURATED,
    CYCLE,
    FROZEN,
    COEXISTING,
    UNSETTLED;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** One entry a queue; {@code full} is the probability that an arrival finds no room. */
  public record Columns(
      double[] mean,
      double[] busy,
      double[] throughput,
      double[] full,
      double[] growth,
      boolean[] saturated) {
    public static Columns of(int size) {
      return new Columns(
          new double[size],
          new double[size],
          new double[size],
          new double[size],
          new double[size],
          new boolean[size]);
    }
  }

  /** {@code blocking} is the probability that a firing fails to find the bag it forces. */
  public record Firing(String name, double rate, double blocking) {}

  /** What became of each queue from one start: its average, and its cycle if it has one. */
  public record Outcome(
      String start, Regime regime, Columns queues, double[] amplitude, double[] period) {}

  /** Whether every combination of lengths can be reached, whatever the start. */
  public static boolean open(Model model) {
    return model.transitions().isEmpty()
        && model.groups().isEmpty()
        && model.dispatchers().stream().noneMatch(Dispatcher::observes)
        && Equilibrium.drains(model);
  }

  public boolean open() {
    return open(model);
  }

  public boolean exact() {
    return basis instanceof Basis.Proved;
  }

  public boolean stable() {
    return regime == Regime.EQUILIBRIUM;
  }
}
