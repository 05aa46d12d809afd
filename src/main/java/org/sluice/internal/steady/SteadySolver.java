package org.sluice.internal.steady;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Transition;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Move;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.ParallelLoop;

/** Solves a model with constant rates and no switching, and says how far to trust the answer. */
public final class SteadySolver {
  /**
   * A saturated queue that gains less than this fraction of its arrivals is exactly at its limit.
   */
  public static final double BALANCED = 1e-6;

  public static final List<String> SOLVERS = List.of("auto", "newton", "fixed-point", "fourneau");

  private final Compiled compiled;
  private final Model model;
  private final Drift drift;
  private final Steady.Columns queues;
  private final List<Convolution> closedParts = new ArrayList<>();
  private double residual;

  private SteadySolver(Compiled compiled) {
    this.compiled = compiled;
    model = compiled.model();
    drift = new Drift(compiled.table());
    queues = Steady.Columns.of(model.size());
  }

  public static Steady solve(Compiled compiled, String solver) {
    compiled.table();
    long start = System.nanoTime();
    return new SteadySolver(compiled).solve(solver, start);
  }

  /** Whether the network is known to keep some total of its customers. */
  public static boolean conserves(Compiled compiled, Equilibrium equilibrium) {
    if (Steady.open(compiled)) {
      return false;
    }
    Conservation conservation = new Conservation(compiled.process(), equilibrium);
    return conservation.closed() && conservation.kept();
  }

  /**
   * Whether a capacity or a conserved total holds every queue but the counters, so that none can
   * grow.
   */
  public static boolean confined(Compiled compiled, Equilibrium equilibrium) {
    Conservation conservation = new Conservation(compiled.process(), equilibrium);
    boolean kept = conservation.kept();
    return IntStream.range(0, compiled.model().size())
        .allMatch(
            i ->
                compiled.counts(i)
                    || compiled.stations().limited(i)
                    || (kept && !conservation.of(i).isEmpty()));
  }

  /** Refuses a solver that is unknown, or that cannot do this model. */
  public static void check(Compiled compiled, String solver) {
    if (!SOLVERS.contains(solver)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.SOLVER, solver, SOLVERS));
    }
    if (!solver.equals("auto")) {
      BasicNetwork.SUPPORT
          .refusal(compiled.features())
          .ifPresent(
              what -> {
                throw new Failure(new SteadyFault.NotBasic(solver, what));
              });
    }
  }

  private Steady solve(String solver, long start) {
    Equilibrium equilibrium =
        solver.equals("auto") ? Equilibrium.of(drift) : new BasicNetwork(model, solver).solve();
    drift.close(equilibrium.means(), ParallelLoop.ALONE);
    double[] flows = new double[Flow.COUNT];
    boolean stable = true;
    for (int i = 0; i < model.size(); i++) {
      stable &= read(i, equilibrium, flows);
    }
    Basis basis = ProductForm.of(compiled, drift);
    if (basis instanceof Basis.Proved proved
        && (!model.transitions().isEmpty() || !Equilibrium.drains(model))) {
      basis =
          condition(equilibrium)
              .orElseGet(() -> new Basis.Proved(proved.theorem(), !closedParts.isEmpty()));
    }
    List<Steady.Firing> firings = new ArrayList<>();
    model.transitions().forEach(transition -> firings.add(firing(transition)));
    for (int i = 0; i < model.size(); i++) {
      queues.mean()[i] += model.queue(i).floor();
    }

    return new Steady(
        compiled,
        stable ? Steady.Regime.EQUILIBRIUM : Steady.Regime.SATURATED,
        basis,
        equilibrium,
        residual,
        queues,
        firings,
        List.of(),
        (System.nanoTime() - start) / 1e9);
  }

  /** Fills in one queue, and says whether it is stable. */
  private boolean read(int i, Equilibrium equilibrium, double[] flows) {
    boolean saturated = equilibrium.saturated(i);
    drift.flows(i, flows);
    double arriving = flows[Flow.ARRIVALS.index()];
    double growth = 2 * arriving - Doubles.sum(flows);
    residual = saturated ? residual : Math.max(residual, Math.abs(growth) / Math.max(1, arriving));
    queues.saturated()[i] = saturated && !compiled.counts(i);
    queues.mean()[i] = saturated ? Double.NaN : equilibrium.means()[i];
    queues.busy()[i] = saturated ? 1 : Math.min(1, drift.busy(i));
    queues.throughput()[i] = flows[Flow.THROUGHPUT.index()];
    queues.full()[i] = Math.max(0, drift.full(i));
    queues.growth()[i] = saturated && growth > BALANCED * arriving ? growth : 0;
    return !queues.saturated()[i];
  }

  /** Conditions the product form on what the network conserves; returns why it cannot, if so. */
  private Optional<Basis> condition(Equilibrium equilibrium) {
    Conservation conservation = new Conservation(compiled.process(), equilibrium);
    Optional<Basis> breach = conservation.breach();
    if (breach.isPresent() || !conservation.closed()) {
      return breach;
    }
    List<Convolution> parts =
        independentParts(conservation).stream()
            .map(part -> new Convolution(drift, conservation, part))
            .toList();
    if (IntStream.range(0, model.size())
        .anyMatch(
            i ->
                !conservation.of(i).isEmpty()
                    && IntStream.of(drift.peers(i)).anyMatch(equilibrium::saturated))) {
      return Optional.of(new Basis.Broken(Basis.Breach.SHARES_SATURATED_STATION, model.name()));
    }
    if (!parts.stream().allMatch(Convolution::prepare)) {
      return Optional.of(new Basis.Broken(Basis.Breach.TOO_MANY_TERMS, model.name()));
    }
    closedParts.addAll(parts);
    double[] serving = Doubles.filled(model.size(), Double.NaN);
    parts.forEach(part -> part.solve(queues.mean(), queues.busy(), serving, queues.full()));
    for (int i = 0; i < serving.length; i++) {
      if (!Double.isNaN(serving[i])) {
        queues.throughput()[i] = serving[i] * model.queue(i).service().at(0);
      }
    }
    for (Transition transition : model.transitions()) {
      Move.counts(transition.take())
          .forEach(
              (i, count) ->
                  queues.throughput()[i] +=
                      Double.isNaN(serving[i]) ? 0 : count * firing(transition).rate());
    }
    return Optional.empty();
  }

  /** The resources, in sets that no queue or group ties together. */
  private List<List<Integer>> independentParts(Conservation conservation) {
    Ints from = new Ints();
    Ints to = new Ints();
    for (int i = 0; i < model.size(); i++) {
      int first = drift.peers(i)[0];
      for (int other : Move.plus(conservation.of(i), Map.of(i, 1)).keySet()) {
        from.add(first);
        to.add(other);
        from.add(other);
        to.add(first);
      }
    }
    return Graph.of(model.size(), from, to).components().stream()
        .map(
            part ->
                IntStream.of(part).filter(i -> conservation.of(i).containsKey(i)).boxed().toList())
        .filter(part -> !part.isEmpty())
        .toList();
  }

  private Steady.Firing firing(Transition transition) {
    BagBalance bags = new BagBalance(model, drift);
    Map<Integer, Integer> take = Move.counts(transition.take());
    double taking = scale(take);
    double blocked = 0;
    for (Transition.Outcome outcome : transition.outcomes()) {
      blocked +=
          outcome.probability()
              * (1
                  - bags.present(outcome.force())
                      * scale(Move.plus(take, Move.counts(outcome.force())))
                      / taking);
    }
    return new Steady.Firing(
        transition.name(), bags.firing(transition) * taking, Math.max(0, blocked));
  }

  private double scale(Map<Integer, Integer> bag) {
    return closedParts.stream().mapToDouble(part -> part.scale(bag)).reduce(1, (a, b) -> a * b);
  }
}
