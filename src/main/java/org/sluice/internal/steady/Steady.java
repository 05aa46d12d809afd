package org.sluice.internal.steady;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Doubles;

/**
 * Where a network ends up. Lengths here are as users see them, floors included, and a value that
 * does not exist is NaN.
 *
 * @param frozen the network at the rates in question
 * @param basis the theorem that makes it exact, or what breaks the product form
 * @param fluid the means at which the fluid model of the random network settles, from the floor
 * @param outcomes what a network with deadlines or observing dispatch was seen to do
 */
public record Steady(
    Compiled frozen,
    Regime regime,
    Basis basis,
    Equilibrium fluid,
    double residual,
    Columns queues,
    List<Firing> transitions,
    List<Outcome> outcomes,
    double seconds) {
  /** The features that do not tie the lengths that different queues can have. */
  private static final Support UNTIED =
      Branches.UNGATED.and(
          Feature.ADDER,
          Feature.SERVICE_TIME,
          Feature.PATIENCE,
          Feature.INTERARRIVAL_TIME,
          Feature.DEADLINE,
          Feature.CLIENTS,
          Feature.CANCEL,
          Feature.COUNTER_AT_REST);

  private static final double OSCILLATION = 0.2;

  public enum Regime {
    EQUILIBRIUM,
    SATURATED,
    CYCLE,
    FROZEN,
    COEXISTING,
    UNSETTLED,
    /** The rates repeat, and so in the end does the network. */
    PERIODIC,
    /** Only an approximation that is doubtful here has anything to say. */
    UNKNOWN,
    /** Some queues can come to wait for each other for ever. */
    DEADLOCK;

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

  public enum Origin {
    INITIAL,
    EMPTY,
    BACKLOG,
    END_OF_RUN
  }

  /** What became of each queue from one start: its average, and its cycle if it has one. */
  public record Outcome(
      Origin start,
      Regime regime,
      Columns queues,
      double[] amplitude,
      double[] period,
      Averages loops) {
    public Outcome with(Regime changed) {
      return new Outcome(start, changed, queues, amplitude, period, loops);
    }
  }

  /**
   * The long-run averages of the clients and the variables.
   *
   * @param clients for each, its rates in the order of {@code Responses.Count}
   */
  public record Averages(double[][] clients, double[] variables) {
    public static Averages unknown(Model model) {
      return new Averages(
          Stream.generate(() -> Doubles.filled(4, Double.NaN))
              .limit(model.clients().size())
              .toArray(double[][]::new),
          Doubles.filled(model.variables().size(), Double.NaN));
    }
  }

  /** Whether every combination of lengths can be reached, whatever the start. */
  public static boolean open(Compiled compiled) {
    return UNTIED.refusal(compiled.features()).isEmpty()
        && Equilibrium.drains(compiled.model(), compiled::counts);
  }

  /** Whether customers come from outside. */
  public static boolean fed(Compiled compiled) {
    return compiled.process().events().stream().anyMatch(Event::external);
  }

  public Model model() {
    return frozen.model();
  }

  public boolean open() {
    return open(frozen);
  }

  public boolean exact() {
    return basis instanceof Basis.Proved || basis instanceof Basis.Chain;
  }

  public boolean stable() {
    return regime == Regime.EQUILIBRIUM;
  }

  /** The same numbers, with no claim that the network is stable or that any queue saturates. */
  public Steady inDoubt() {
    Columns doubted =
        new Columns(
            queues.mean,
            queues.busy,
            queues.throughput,
            queues.full,
            queues.growth.clone(),
            new boolean[queues.mean.length]);
    Arrays.setAll(doubted.growth, i -> queues.saturated[i] ? Double.NaN : queues.growth[i]);
    return new Steady(
        frozen, Regime.UNKNOWN, basis, fluid, residual, doubted, transitions, outcomes, seconds);
  }

  /** The same figures, as those of another network that behaves alike. */
  public Steady of(Compiled alike) {
    return new Steady(
        alike, regime, basis, fluid, residual, queues, transitions, outcomes, seconds);
  }

  /** The same regime with other figures. */
  public Steady with(Basis why, Columns figures, List<Outcome> seen) {
    return new Steady(frozen, regime, why, fluid, Double.NaN, figures, transitions, seen, seconds);
  }

  public Steady with(Regime changed) {
    return new Steady(
        frozen, changed, basis, fluid, residual, queues, transitions, outcomes, seconds);
  }

  /** The longest period of a cycle in any outcome; 0 if there is none. */
  public double longestPeriod() {
    return outcomes.stream()
        .flatMapToDouble(outcome -> DoubleStream.of(outcome.period()))
        .filter(Double::isFinite)
        .reduce(0, Math::max);
  }

  /** Whether it is exact for the file that the model came from, too. */
  public boolean trueToFile() {
    return exact() && model().fidelity() != Fidelity.APPROXIMATE;
  }

  /** Whether a network with feedback was seen to oscillate at this queue, by enough to matter. */
  public boolean oscillations(int queue) {
    return frozen.loops()
        && outcomes.stream()
            .anyMatch(
                outcome ->
                    outcome.amplitude()[queue]
                        > OSCILLATION * Math.max(1, outcome.queues().mean()[queue]));
  }
}
