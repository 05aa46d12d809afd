package org.sluice.internal.methods.fluid;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.methods.FluidGauges;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.MethodOfSteps;
import org.sluice.internal.methods.PastReadings;
import org.sluice.internal.methods.Variables;
import org.sluice.internal.methods.clients.Callers;
import org.sluice.internal.methods.clients.Fluid;
import org.sluice.internal.methods.holding.Holds;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.DifferenceJacobian;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * The fluid equations: the {@link Drift} of the means, and a list of {@link FluidComponent
 * components} for whatever else the model has. The state holds the means, and then the components'
 * entries.
 */
final class FluidSystem implements OdeSystem, Fluid {
  /** How far the gates may still move; after many sweeps, the looser one. */
  private static final double SETTLED = 1e-14;

  private static final double NEARLY_SETTLED = 1e-11;
  private static final int MAX_SWEEPS = 100_000;

  /** The problem, with any rules tied to this system's state. */
  final Problem problem;

  final Drift drift;
  final Jacobian jacobian;
  final ParallelLoop loops;
  final List<FluidComponent> components = new ArrayList<>();
  Piece piece = Piece.BEFORE;

  private final int queues;
  private final int width;
  private final boolean lags;
  final @Nullable FluidGauges gauges;
  private final @Nullable Holds holds;
  private final @Nullable Variables variables;
  private final @Nullable Callers callers;
  private final DifferenceJacobian differences = new DifferenceJacobian(this);

  /** The queues on which the reported ones' flows depend; null if they are most of the network. */
  private final int @Nullable [] neighbourhood;

  /** Each queue's flows, where the last evaluation mixed several counts of servers; else null. */
  private double @Nullable [][] mixedFlows;

  private final double[] loaded;
  private final double[] scratch;
  private @Nullable ShiftedSolver solver;
  private final MethodOfSteps steps;

  FluidSystem(Problem posed, ParallelLoop loops) {
    Model model = posed.model();
    this.loops = loops;
    queues = model.size();
    lags = posed.compiled().uses(Feature.LAG);
    steps = new MethodOfSteps(this, components, queues);
    gauges = posed.compiled().loops() ? new FluidGauges(posed) : null;
    callers = gauges == null || model.clients().isEmpty() ? null : new Callers(posed, this);
    problem =
        gauges == null
            ? posed
            : posed.with(
                posed.compiled().reading(gauges, callers == null ? List.of() : callers.offering()));
    drift = new Drift(problem.compiled().fluidTerms());
    jacobian = new Jacobian(drift);

    List<Lateness> deadlines = new ArrayList<>();
    Map<Integer, Barrier> barriers = new LinkedHashMap<>();
    for (int i = 0; i < queues; i++) {
      if (model.queue(i).hasDeadline()) {
        deadlines.add(new Lateness(drift, i, queues + deadlines.size()));
      }
      if (model.queue(i).sharp()) {
        barriers.put(i, new Barrier(drift, i));
      }
    }
    int used = queues + deadlines.size();
    holds = problem.compiled().holds() ? new Holds(drift, used, problem.extras().isEmpty()) : null;
    used = holds == null ? used : holds.width();
    variables = gauges == null ? null : new Variables(posed, gauges, used, null);
    width = used + model.variables().size();
    Stream.of(
            Stream.ofNullable(holds),
            barriers.values().stream(),
            IntStream.range(0, model.dispatchers().size())
                .filter(d -> model.dispatchers().get(d).observes())
                .mapToObj(d -> Sliding.of(drift, d, barriers)),
            deadlines.stream(),
            Stream.ofNullable(variables),
            Stream.ofNullable(
                gauges != null && lags ? new PastReadings(model.lagged(), gauges) : null),
            Stream.ofNullable(callers))
        .forEach(kind -> kind.forEach(components::add));

    loaded = new double[width];
    scratch = new double[components.isEmpty() && queues > Problem.MAX_DETAILED ? 0 : width];
    neighbourhood =
        problem.detailed() && queues > Problem.MAX_DETAILED
            ? drift.neighbourhood(problem.reported())
            : null;
  }

  /** The state in which the queues have these means. */
  double[] begin(double time, double[] means) {
    double[] state = Arrays.copyOf(means, width);
    components.forEach(component -> component.begin(time, state));
    return state;
  }

  /** Puts every switch on the side that this state is on, and holds the past as the present. */
  void hold(double[] state) {
    if (gauges != null) {
      gauges.past = null;
    }
    FluidComponent.Hysteresis none = new FluidComponent.Hysteresis(Doubles.TINY, 0);
    components.forEach(component -> component.classify(0, state, none));
  }

  void enter(Piece next) {
    piece = next;
    drift.setTime(piece.clock(piece.within()), piece.within());
  }

  /** A closure needs a whole count of servers, so the drift is interpolated between counts. */
  @Override
  public void derivative(double time, double[] state, double[] out) {
    if (gauges == null) {
      if (piece.smooth()) {
        drift.setTime(time, piece.within());
      }
      atWholeCounts(time, state, out);
      return;
    }
    gauges.load(time, piece, state);
    List<FluidGauges.Corner> corners = gauges.corners();
    double[][] mixed = corners.size() > 1 ? new double[queues][Flow.COUNT] : null;
    double[] part = new double[width];
    double[] flows = new double[Flow.COUNT];
    mixedFlows = null;
    Arrays.fill(out, 0);
    for (FluidGauges.Corner corner : corners) {
      gauges.take(corner);
      drift.setTime(piece.clock(time), piece.within());
      Arrays.fill(part, 0);
      atWholeCounts(time, state, part);
      Doubles.addMultiple(out, corner.weight(), part);
      for (int i = 0; mixed != null && i < queues; i++) {
        flows(i, flows);
        Doubles.addMultiple(mixed[i], corner.weight(), flows);
      }
    }
    mixedFlows = mixed;
  }

  private void atWholeCounts(double time, double[] state, double[] out) {
    drift.close(state, loops);
    for (FluidComponent component : components) {
      component.read(time, piece, state);
    }
    for (int sweep = 0; relax(state) >= (sweep < 100 ? SETTLED : NEARLY_SETTLED); sweep++) {
      if (sweep == MAX_SWEEPS) {
        throw new Failure(new MethodFault.EndlessSwitching(time));
      }
    }
    drift.write(out, loops);
    for (FluidComponent component : components) {
      component.write(state, out);
    }
  }

  private double relax(double[] state) {
    double moved = 0;
    for (FluidComponent component : components) {
      moved += component.relax(state);
    }
    return Double.isNaN(moved) ? Double.POSITIVE_INFINITY : moved;
  }

  @Override
  public void evaluate(double time, double[] state) {
    derivative(time, state, scratch.length == 0 ? new double[width] : scratch);
  }

  @Override
  public boolean autonomous() {
    return !piece.smooth() && !lags;
  }

  @Override
  public ShiftedSolver linearize(double time, double[] state) {
    if (components.isEmpty()) {
      drift.setTime(piece.clock(time), piece.within());
      SparseMatrix matrix = jacobian.at(state);
      solver = solver == null ? new ShiftedSolver(matrix, null) : solver;
      return solver;
    }
    steps.loosen(problem.settings().tolerance(), state);
    if (components.stream().anyMatch(FluidComponent::dense) && differences.affordable(width)) {
      return new ShiftedSolver(differences.at(time, state), null);
    }
    evaluate(time, state);
    SparseMatrix.Source entries =
        components.stream()
            .map(FluidComponent::jacobian)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseGet(() -> jacobian.entries(state));
    return new ShiftedSolver(new SparseMatrix(width, entries), Differences.of(this, time, state));
  }

  /** Integrates over one piece, telling the listener of each step. */
  void advance(
      Integrator integrator, double from, double to, double[] state, Consumer<Step> listener) {
    steps.advance(integrator, piece, from, to, state, listener);
  }

  @Override
  public void load(Step step, double time) {
    if (!components.isEmpty()) {
      step.values(time, loaded);
      evaluate(time, loaded);
      return;
    }
    if (piece.smooth()) {
      drift.setTime(time, piece.within());
    }
    if (neighbourhood == null) {
      step.values(time, loaded);
      drift.close(loaded, loops);
      return;
    }
    for (int queue : neighbourhood) {
      loaded[queue] = step.curve(queue).at(time);
    }
    for (int queue : neighbourhood) {
      drift.close(loaded, queue);
    }
  }

  @Override
  public void flows(int queue, double[] out) {
    if (mixedFlows != null) {
      System.arraycopy(mixedFlows[queue], 0, out, 0, out.length);
      return;
    }
    drift.flows(queue, out);
    for (FluidComponent component : components) {
      component.correct(queue, out);
    }
  }

  @Override
  public LengthDistribution distribution(int queue) {
    return drift.distribution(queue);
  }

  @Override
  public @Nullable LengthDistribution found(int queue) {
    return null;
  }

  @Override
  public boolean meansOnly() {
    return true;
  }

  @Override
  public double leavingAlone(int queue) {
    return drift.singleServer(queue)
        ? drift.leaving(queue) / drift.families().smoothing(queue)
        : Double.NaN;
  }

  @Override
  public WaitingLine waitingLine(int queue) {
    return requireNonNull(holds).waitingLine(queue);
  }

  @Override
  public Responses responses() {
    return variables == null ? Responses.NONE : responses(variables);
  }

  @Override
  public @Nullable Callers callers() {
    return callers;
  }

  @Override
  public Gauges gauges() {
    return requireNonNull(gauges);
  }

  @Override
  public double mean(int queue) {
    return requireNonNull(gauges).mean(queue);
  }

  @Override
  public int places(int queue) {
    return problem.compiled().stations().places(queue, piece.within());
  }
}
