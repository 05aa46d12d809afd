package org.sluice;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.report.SteadyReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Iteration;
import org.sluice.internal.steady.Steady;

/** Where a network ends up. */
public final class SteadyState extends Result {
  private final SteadyResult result;
  private final Steady steady;
  private final Places places;

  SteadyState(Claim claim, SteadyResult result) {
    super(claim, new SteadyReport(result));
    this.result = result;
    steady = result.steady();
    places = new Places(steady.model(), result.reported());
  }

  /** Returns whether it is known to have one outcome, with no queue saturated. */
  public boolean stable() {
    return Boolean.TRUE.equals(result.longRun().stable());
  }

  /** Returns equilibrium, periodic, saturated, cycle, frozen, coexisting, unsettled or unknown. */
  public String regime() {
    return result.longRun().regime().word();
  }

  /**
   * Returns safe, vulnerable or overloaded for a network with feedback, if that was established.
   */
  public Optional<String> verdict() {
    return Optional.ofNullable(result.longRun().verdict()).map(Resilience::word);
  }

  /** Returns whether a theorem, or the Markov chain itself, makes these the true means. */
  public boolean exact() {
    return steady.trueToFile();
  }

  /** Returns how far the means and waits can be trusted, as a fraction of each or of 1. */
  public ErrorBound accuracy() {
    return new ErrorBound(result.checked().accuracy());
  }

  /** Returns the theorem that makes them exact, or the feature that breaks the product form. */
  public String basis() {
    return BasisWording.of(steady.basis());
  }

  /** Returns the solver's own measure of its error after each iteration. */
  public double[] convergence() {
    return steady.fluid().history().clone();
  }

  /**
   * Returns the rate at which the fixed-point iteration converges, if one of Nesti's solvers was
   * named.
   */
  public OptionalDouble spectralRadius() {
    Iteration iteration = result.iteration();
    return optional(iteration == null ? Double.NaN : iteration.spectralRadius());
  }

  /**
   * Returns the lower and the upper bounds on a queue's busy probability, after each of Fourneau's
   * first iterations.
   */
  public double[][] iterates(String queue) {
    return result.iterates(index(queue));
  }

  /** Returns a queue's mean length, or nothing if it saturates or cycles. */
  public OptionalDouble mean(String queue) {
    return optional(steady.queues().mean()[index(queue)]);
  }

  /** Returns a queue's mean length over a period, if the rates repeat and it does not grow. */
  public OptionalDouble cycleMean(String queue) {
    PeriodicRegime cycle = result.longRun().cycle();
    return optional(cycle == null ? Double.NaN : cycle.mean()[index(queue)]);
  }

  /** Returns the probability that a queue is not empty; NaN for a pool of servers in a cycle. */
  public double busy(String queue) {
    return steady.queues().busy()[index(queue)];
  }

  /** Returns the services that a queue completes per unit of time. */
  public double throughput(String queue) {
    return steady.queues().throughput()[index(queue)];
  }

  /** Returns the probability that a queue has no room. */
  public double blocking(String queue) {
    return steady.queues().full()[index(queue)];
  }

  /** Returns a queue's wait, stay, service_level or occupancy. */
  public OptionalDouble measure(String queue, String name) {
    Map<String, Double> all = SteadyResult.measures(result.waits(places.of(queue)));
    return optional(named(name, all.entrySet(), Map.Entry::getKey, "measure").getValue());
  }

  /** Returns whether a queue grows without bound. */
  public boolean saturated(String queue) {
    return steady.queues().saturated()[index(queue)];
  }

  /** Returns the customers per unit of time by which a queue grows. */
  public double growth(String queue) {
    return steady.queues().growth()[index(queue)];
  }

  /** Returns the probability that a firing of a transition fails to find the bag it forces. */
  public double transitionBlocking(String transition) {
    return named(transition, steady.transitions(), Steady.Firing::name, "transition").blocking();
  }

  private int index(String queue) {
    return result.reported()[places.of(queue)];
  }
}
