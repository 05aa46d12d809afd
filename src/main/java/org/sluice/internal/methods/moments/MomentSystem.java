package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.methods.ForwardEquations;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.CircuitJacobian;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/** The {@link MomentEquations} as a system to integrate, and to read a solution from. */
final class MomentSystem extends ForwardEquations {
  private final MomentEquations equations;
  private final Circuit circuit;
  private final int queues;
  private final boolean looksAhead;
  private @Nullable CircuitJacobian jacobian;
  private @Nullable SparseMatrix matrix;
  private @Nullable ShiftedSolver solver;
  private @Nullable LengthDistribution[] distributions;

  /**
   * For each queue that needs them, the values that hold how many wait and whether an arrival must.
   */
  private final Map<Integer, int[]> lines = new HashMap<>();

  MomentSystem(Problem problem) {
    super(problem.model());
    queues = model.size();
    equations = new MomentEquations(problem, null);
    for (int i = 0; i < queues && problem.compiled().holds(); i++) {
      if (Discipline.of(problem.compiled(), i) == Discipline.BLOCKED) {
        lines.put(
            i,
            new int[] {
              equations.gates.servers.waiting(i).mean(), equations.gates.servers.waits(i).mean()
            });
      }
    }
    equations.finish();
    circuit = equations.circuit;
    looksAhead = equations.looksAhead();
    distributions = new LengthDistribution[queues];
  }

  @Override
  protected double[] begin(LengthDistribution[] start) {
    double[] state = new double[circuit.size()];
    for (int i = 0; i < queues; i++) {
      restart(i, start[i], state);
    }
    Counts counts = equations.counts;
    AdmissionLines waiting = equations.gates.lines;
    waiting.pooled.forEach(
        (queue, node) -> state[circuit.placeOf(counts.means.get(node))] = state[queue]);
    waiting.nodes.forEach(
        (transfer, node) -> {
          long classes =
              waiting.nodes.keySet().stream()
                  .filter(other -> other.from() == transfer.from())
                  .count();
          state[circuit.placeOf(counts.means.get(node))] =
              transfer.kind() == BlockedTransfer.Kind.ENTRANCE
                  ? state[transfer.from()] / classes
                  : 0;
        });
    List<Count> closed = counts.all.stream().filter(count -> count.load != Circuit.ONE).toList();
    closed.forEach(count -> state[circuit.placeOf(count.load)] = 1);
    evaluate(0, state, false);
    for (Count count : closed) {
      double leaving = circuit.get(count.regress(Shape.LEAVING).mean());
      state[circuit.placeOf(count.load)] =
          leaving / (leaving + circuit.get(count.regress(Shape.ROOM).mean()));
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
    return state;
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
    evaluate(time, state, true);
    Arrays.fill(distributions, null);
  }

  @Override
  public void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    for (Slot slot : equations.slots(queue)) {
      slot.kernel.count(slot.acts(), slot.change(), out);
    }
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
        Math.max(0, circuit.get(values[0])),
        circuit.get(values[1]),
        line == null ? Doubles.sum(flows) : 2 * Math.abs(circuit.get(line.flow)));
  }

  @Override
  protected Map<String, Object> facts(double[] state) {
    return Map.of("equations", state.length);
  }
}
