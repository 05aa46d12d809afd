package org.sluice.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.CheckedSteady;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.steady.Iteration;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.steady.Steady;

/** A steady state, with the waits and the closed forms that are shown beside it. */
public final class SteadyResult {
  private final CheckedSteady checked;
  private final LongRunState longRun;
  private final int[] reported;
  private final @Nullable Iteration iteration;
  private final List<Finding> findings;
  private final Lazy<List<SteadyWaits>> waits;

  SteadyResult(
      CheckedSteady checked,
      int[] reported,
      @Nullable Iteration iteration,
      List<Finding> findings) {
    this.checked = checked;
    longRun = checked.longRun();
    this.reported = reported;
    this.iteration = iteration;
    this.findings = findings;
    waits = new Lazy<>(() -> checked.waits(reported));
  }

  /** Solves for the steady state under the rates in force at the request's end time. */
  public static SteadyResult of(Compiled compiled, Request request) {
    int[] reported = request.reported(compiled.model());
    double end = LongRunState.endOf(compiled, request.until());
    CheckedSteady checked = Planner.longRun(compiled, end, request);
    LongRunState rest = checked.longRun();
    List<Finding> findings = findingsAt(compiled, end);
    findings.addAll(checked.accuracy().checked() ? List.of() : LongRunState.fluidCaveats(compiled));
    return new SteadyResult(
        checked, reported, Iteration.of(rest.steady(), request.solver()).orElse(null), findings);
  }

  /** The caveats of any answer that holds the rates of this time constant. */
  static List<Finding> findingsAt(Compiled compiled, double end) {
    List<Finding> findings = new ArrayList<>(Finding.fromReader(compiled.model().warnings()));
    findings.addAll(LongRunState.caveats(compiled, end));
    return findings;
  }

  public LongRunState longRun() {
    return longRun;
  }

  public CheckedSteady checked() {
    return checked;
  }

  public Steady steady() {
    return longRun.steady();
  }

  public Model model() {
    return steady().model();
  }

  /** The queues to show. */
  public int[] reported() {
    return reported;
  }

  /** Null unless one of Nesti's solvers was named. */
  public @Nullable Iteration iteration() {
    return iteration;
  }

  /** A queue's lower and upper bounds on being busy, after each of Fourneau's first iterations. */
  public double[][] iterates(int queue) {
    return iteration == null
        ? new double[2][0]
        : Stream.of(iteration.lower(), iteration.upper())
            .map(side -> side.stream().mapToDouble(busy -> busy[queue]).toArray())
            .toArray(double[][]::new);
  }

  public List<Finding> findings() {
    return findings;
  }

  /** The waits of each reported queue; empty if there are too many. */
  public List<SteadyWaits> waits() {
    return waits.get();
  }

  /** The waits of the k-th reported queue, however many there are. */
  public SteadyWaits waits(int k) {
    return checked.waits(new int[] {reported[k]}).get(0);
  }

  /**
   * Of the mean, wait, stay or service_level of the k-th reported queue; 0 if it is exact, and NaN
   * if it is not known.
   */
  public double margin(int k, String name) {
    return !name.equals("mean") && k < waits().size() && waits().get(k).exact()
        ? 0
        : checked.margin(reported[k], name);
  }

  /** The measures of a queue's waits, under the names that JSON and the API share. */
  public static Map<String, Double> measures(SteadyWaits waits) {
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("wait", waits.waitMean());
    measures.put("stay", waits.stay());
    measures.put("service_level", waits.serviceLevel());
    measures.put("occupancy", waits.occupancy());
    return measures;
  }

  /** The queues that can fill up and wait for each other for ever. */
  public int[] deadlockCycle() {
    return DeadlockCycles.find(longRun.frozen().process());
  }

  /** The failure probability above which Gallay and Hongler's network is stable, if it is that. */
  public OptionalDouble criticalFailure() {
    return LoyalFormulas.criticalFailure(longRun.frozen());
  }
}
