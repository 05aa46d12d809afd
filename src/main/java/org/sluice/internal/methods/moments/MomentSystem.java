package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.RuleFactors;
import org.sluice.internal.methods.Differentiable;
import org.sluice.internal.methods.FluidGauges;
import org.sluice.internal.methods.ForwardEquations;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Variables;
import org.sluice.internal.methods.clients.Callers;
import org.sluice.internal.methods.clients.Fluid;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.CircuitJacobian;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/** The {@link MomentEquations} as a system to integrate, and to read a solution from. */
final class MomentSystem extends ForwardEquations implements Fluid, Differentiable {
  private final MomentEquations equations;
  private final Circuit circuit;
  private final int queues;
  private final boolean looksAhead;
  private final boolean lags;
  private final MomentGauges gauges;
  private final @Nullable Callers callers;
  private final @Nullable Variables variables;

  /** Where clients or waits need the rules' means, the network with its rules tied to those. */
  private final Compiled tied;

  private final double[] initialVariables;
  private @Nullable CircuitJacobian jacobian;
  private @Nullable CircuitJacobian byInputs;
  private @Nullable SparseMatrix matrix;
  private @Nullable ShiftedSolver solver;
  private @Nullable LengthDistribution[] distributions;

  /**
   * For each queue that needs them, the values that hold how many wait, whether an arrival must,
   * and the variance of the first.
   */
  private final Map<Integer, int[]> lines = new HashMap<>();

  MomentSystem(Problem problem) {
    super(problem.model());
    queues = model.size();
    Compiled compiled = problem.compiled();
    lags = compiled.uses(Feature.LAG);
    Callers clients = model.clients().isEmpty() ? null : new Callers(problem, this);
    callers = clients;
    equations =
        new MomentEquations(
            clients == null
                ? problem
                : problem.with(new Compiled(model.with(clients.withRetriesApart()))),
            null);
    circuit = equations.circuit;
    Gates gates = equations.gates;
    for (int i = 0; i < queues && compiled.holds(); i++) {
      if (Discipline.of(compiled, i) == Discipline.BLOCKED) {
        Variate waiting = gates.servers.waiting(i);
        lines.put(
            i,
            new int[] {
              waiting.mean(),
              gates.servers.waits(i).mean(),
              equations.counts.covariances.of(waiting, waiting)
            });
      }
    }
    for (int i : compiled.features().queuesWith(Feature.CANCEL).toArray()) {
      Cancellations.add(
          equations,
          compiled.features(),
          i,
          circuit.apply(none -> requireNonNull(clients).hazard(i)));
    }
    // A rate that reads only its own queue gives delays by Little's law, with no replay of its
    // mean.
    boolean ties =
        clients != null
            || compiled.uses(Feature.STATE_SERVERS)
            || IntStream.range(0, queues)
                .anyMatch(
                    i ->
                        model.queue(i).service() instanceof Rule rule
                            && RuleFactors.queueOf(rule) != i);
    gauges = new MomentGauges(equations.counts, gates.rules, ties ? model.rules() : List.of());
    tied =
        ties
            ? compiled.reading(gauges, clients == null ? List.of() : clients.offering())
            : compiled;
    VariableMoments spread = new VariableMoments(equations.counts, gates, this::evaluate);
    equations.finish();
    spread.finish();
    initialVariables = Starts.variables(problem);
    variables =
        compiled.loops()
            ? new Variables(problem, new FluidGauges(problem), firstVariable(), spread)
            : null;
    Stream.of(variables, callers).filter(Objects::nonNull).forEach(components::add);
    looksAhead = equations.looksAhead();
    distributions = new LengthDistribution[queues];
  }

  /** Where the variables' means begin in the state. */
  private int firstVariable() {
    int[] nodes = equations.gates.variables;
    return nodes.length == 0 ? 0 : circuit.placeOf(equations.counts.means.get(nodes[0]));
  }

  @Override
  protected Problem observed(Problem problem) {
    return problem.with(tied);
  }

  @Override
  protected double[] begin(LengthDistribution[] start) {
    double[] state = new double[circuit.size()];
    for (int i = 0; i < queues; i++) {
      restart(i, start[i], state);
    }
    System.arraycopy(initialVariables, 0, state, firstVariable(), initialVariables.length);
    Counts counts = equations.counts;
    equations.gates.lines.begin(state);
    List<Count> closed = counts.all.stream().filter(count -> count.load != Circuit.ONE).toList();
    closed.forEach(count -> state[circuit.placeOf(count.load)] = 1);
    evaluate(0, state, false);
    for (Count count : closed) {
      double leaving = circuit.get(count.regress(Shape.LEAVING).mean());
      state[circuit.placeOf(count.load)] =
          leaving / (leaving + circuit.get(count.regress(Shape.ROOM).mean()));
    }
    if (lags) {
      evaluate(0, state, true);
      equations.gates.rules.lags.begin(state);
    }
    return state;
  }

  @Override
  protected double[] restart(int queue, LengthDistribution distribution, double[] state) {
    state[queue] = distribution.mean();
    equations.reset(queue, distribution.variance(), state, 0);
    return state;
  }

  @Override
  protected double[] enter(double[] state, boolean recounted) {
    if (recounted && !equations.gates.lines.pooled.isEmpty()) {
      evaluate(piece.within(), state, false);
      equations.gates.lines.interrupt(state);
    }
    return state;
  }

  @Override
  protected void vet(Step step) {
    for (int i = 0; i < queues; i++) {
      if (step.end()[i] < -1 - 1e-2 * Math.abs(step.start()[i])) {
        throw new Failure(new MethodFault.NegativeMean(model.queue(i).name(), step.to()));
      }
    }
  }

  @Override
  protected double @Nullable [] widen(Step step) {
    return null;
  }

  private void evaluate(double time, double[] state, boolean all) {
    equations.setTime(time, piece);
    circuit.evaluate(state, all);
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    evaluate(time, state, false);
    Arrays.setAll(out, circuit::derivative);
  }

  @Override
  public boolean autonomous() {
    return super.autonomous() && !looksAhead;
  }

  @Override
  public boolean rounded() {
    return true;
  }

  @Override
  public StageSolver linearize(double time, double[] state) {
    evaluate(time, state, false);
    jacobian = jacobian == null ? new CircuitJacobian(circuit) : jacobian;
    jacobian.update();
    if (matrix == null) {
      matrix = new SparseMatrix(state.length, jacobian);
    } else {
      matrix.refill(jacobian);
    }
    if (solver == null || !jacobian.complete()) {
      solver =
          new ShiftedSolver(matrix, jacobian.complete() ? null : Differences.of(this, time, state));
    }
    return solver;
  }

  @Override
  public double[] start() {
    return begin(Starts.initial(model));
  }

  @Override
  public void enter(Piece next) {
    piece = next;
  }

  @Override
  public List<Schedule> inputs() {
    return equations.counts.schedules.keySet().stream().filter(Schedule::varies).toList();
  }

  @Override
  public boolean derivatives(
      double time, double[] state, int[] flowsOf, SparseMatrix.Entries entries) {
    evaluate(time, state, flowsOf.length > 0);
    if (byInputs == null) {
      byInputs =
          new CircuitJacobian(
              circuit,
              inputs().stream().mapToInt(equations.counts::value).toArray(),
              flowsOf.length > 0);
    }
    byInputs.update();
    byInputs.visit(entries);
    for (int k = 0; k < flowsOf.length; k++) {
      for (Slot slot : equations.slots(flowsOf[k])) {
        slot.differentiate(byInputs, state.length + k * Flow.COUNT, entries);
      }
    }
    return byInputs.complete();
  }

  /** At the state that was last loaded; empty if the equations also act at set times. */
  Optional<SparseMatrix> jacobian() {
    CircuitJacobian own = new CircuitJacobian(circuit);
    own.update();
    return own.complete()
            && callers == null
            && model.variables().stream().noneMatch(Variable::sampled)
        ? Optional.of(new SparseMatrix(circuit.size(), own))
        : Optional.empty();
  }

  @Override
  protected Tolerance tolerance(Tolerance asked) {
    return asked;
  }

  @Override
  protected void prepare(Integrator integrator) {
    integrator.expectStiffness();
  }

  @Override
  protected double[] means(double[] state) {
    return Arrays.copyOf(state, queues);
  }

  @Override
  protected void load(double time, double[] state) {
    evaluate(time, state);
  }

  @Override
  public void evaluate(double time, double[] state) {
    evaluate(time, state, true);
    Arrays.fill(distributions, null);
  }

  @Override
  public void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    for (Slot slot : equations.slots(queue)) {
      // The covariance of two rare conditions can outweigh their product.
      boolean turnsAway = slot.kernel.counts().lost() > 0 && slot.change() == 0;
      slot.kernel.count(turnsAway ? Math.max(0, slot.acts()) : slot.acts(), slot.change(), out);
    }
    out[Flow.REMOVAL.index()] += cancelled(queue);
  }

  @Override
  public LengthDistribution distribution(int queue) {
    LengthDistribution known = distributions[queue];
    known = known == null ? equations.count(queue).distribution() : known;
    distributions[queue] = known;
    return known;
  }

  @Override
  public double variance(int queue, LengthDistribution distribution) {
    return equations.variance(queue);
  }

  @Override
  public LengthDistribution found(int queue) {
    return equations.found(
        queue, distribution(queue), circuit.get(equations.count(queue).value.mean()));
  }

  @Override
  public WaitingLine waitingLine(int queue) {
    int[] values = requireNonNull(lines.get(queue));
    double[] flows = new double[Flow.COUNT];
    flows(queue, flows);
    AdmissionLine line = equations.gates.lines.waitedIn.get(queue);
    return new WaitingLine(
        Math.max(0, circuit.get(values[0])) * (line == null ? 1 : line.heldUp()),
        circuit.get(values[1]),
        line == null ? Doubles.sum(flows) : 2 * Math.abs(circuit.get(line.flow)));
  }

  @Override
  public double waitingVariance(int queue) {
    int[] values = lines.get(queue);
    return values == null ? Double.NaN : circuit.get(values[2]);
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
    return gauges;
  }

  @Override
  public double mean(int queue) {
    return Math.max(0, circuit.get(equations.counts.means.get(queue)));
  }

  @Override
  public int places(int queue) {
    return tied.stations().places(queue, piece.within());
  }

  @Override
  protected Map<String, Object> facts(double[] state) {
    return Map.of("equations", state.length);
  }
}
