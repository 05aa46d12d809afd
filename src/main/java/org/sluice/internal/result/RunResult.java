package org.sluice.internal.result;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.CheckedSteady;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.structure.Signs;
import org.sluice.internal.structure.Verdict;
import org.sluice.internal.util.Work;

/** A run, with the sign proofs, the steady state and the closed forms that are shown beside it. */
public final class RunResult {
  /** The seconds of work that the cooperativity verdict may take. */
  private static final double VERDICT_SECONDS = 0.3;

  /** The seconds of work that all the verdicts and the Jacobian may take. */
  private static final double STRUCTURE_SECONDS = 1;

  private final Analysis analysis;
  private final Compiled compiled;
  private final @Nullable SteadyResult steady;
  private final Lazy<Optional<Verdict>> cooperative = new Lazy<>(this::proveCooperative);
  private final Lazy<Optional<Monotonicity>> structure = new Lazy<>(this::proveStructure);

  public RunResult(Analysis analysis) {
    this.analysis = analysis;
    compiled = analysis.problem().compiled();
    LongRunState rest = analysis.longRun();
    steady =
        rest == null
            ? null
            : new SteadyResult(
                new CheckedSteady(rest, null), analysis.problem().reported(), null, List.of());
  }

  public Analysis analysis() {
    return analysis;
  }

  /** The steady state under the rates at the end, if one was found. */
  public Optional<SteadyResult> steady() {
    return Optional.ofNullable(steady);
  }

  /** Whether the fluid model is cooperative; empty if that does not apply or takes too long. */
  public Optional<Verdict> cooperative() {
    return cooperative.get();
  }

  private Optional<Verdict> proveCooperative() {
    Model model = compiled.model();
    if (!Solvers.supports(MethodId.FLUID, compiled)
        || model.nodes() == 1
        || !model.clients().isEmpty()) {
      return Optional.empty();
    }
    double until = analysis.problem().until();
    return Work.attempt(
        VERDICT_SECONDS,
        () -> Verdict.of(model.nodes(), Signs.of(compiled, until).edges(), Sign.NEGATIVE));
  }

  /** Whether there is a fluid equilibrium, and so a {@link #structure} to prove. */
  public boolean hasStructure() {
    return steady != null && Solvers.supports(MethodId.FLUID, compiled);
  }

  /** Every verdict on the signs; empty if there is none, or if the proof takes too long. */
  public Optional<Monotonicity> structure() {
    return structure.get();
  }

  private Optional<Monotonicity> proveStructure() {
    double until = analysis.problem().until();
    return steady()
        .filter(any -> hasStructure())
        .flatMap(
            found ->
                Work.attempt(
                    STRUCTURE_SECONDS, () -> Monotonicity.of(compiled, until, found.longRun())));
  }

  /** The network, with the best method's flows on its arrows. */
  public FlowDiagram diagram() {
    return new FlowDiagram(analysis.problem(), analysis.best().trajectory());
  }

  /** Whether the method makes no approximation on this model. */
  public boolean exact(MethodId method) {
    return Solvers.exact(method, compiled);
  }

  /** Whether the delays have no error but that of the lengths. */
  public boolean exactDelays() {
    MethodId method = analysis.best().method();
    return method == MethodId.SIMULATION
        || (exact(method)
            && IntStream.of(analysis.problem().reported())
                .allMatch(i -> Discipline.exact(compiled, i)));
  }

  /** The published amplitude and period of the k-th reported queue's oscillation, if any. */
  public Optional<LoyalFormulas.ClosedForm> closedForm(int k) {
    return steady()
        .flatMap(found -> LoyalFormulas.cycle(found.longRun().frozen(), found.reported()[k]));
  }

  /** The names of the other queues that oscillate in phase with the k-th, by one method. */
  public List<String> synchronisedWith(Measures measures, int k) {
    Measures.Cycle cycle = requireNonNull(measures.cycles()[k]);
    return IntStream.range(0, analysis.size())
        .filter(other -> other != k && measures.cycles()[other] != null)
        .filter(other -> cycle.inStepWith(requireNonNull(measures.cycles()[other])))
        .mapToObj(analysis::name)
        .toList();
  }
}
