package org.sluice.internal.methods.fluid;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.equations.Term;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.methods.Differentiable;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.ParallelLoop;

/** The drift, with its derivatives by the means and by the inputs of its table. */
final class DifferentiableFluid implements Differentiable {
  private final FluidSystem system;
  private final Jacobian jacobian;

  DifferentiableFluid(Problem problem) {
    system = new FluidSystem(problem, ParallelLoop.ALONE);
    system.drift.tabulate();
    jacobian = new Jacobian(system.drift).withInputs();
  }

  @Override
  public double[] start() {
    return system.problem.model().initial();
  }

  @Override
  public void enter(Piece piece) {
    system.enter(piece);
  }

  @Override
  public List<Schedule> inputs() {
    TermTable table = system.drift.table();
    return IntStream.of(table.schedules())
        .mapToObj(k -> ((Term.Timed) table.term(k)).schedule())
        .toList();
  }

  @Override
  public boolean derivatives(
      double time, double[] state, int[] flowsOf, SparseMatrix.Entries entries) {
    system.drift.setTime(system.piece.clock(time), system.piece.within());
    jacobian.entries(state).visit(entries);
    for (int k = 0; k < flowsOf.length; k++) {
      jacobian.flows(flowsOf[k], state.length + k * Flow.COUNT, entries);
    }
    return true;
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    system.derivative(time, state, out);
  }

  @Override
  public boolean autonomous() {
    return system.autonomous();
  }

  @Override
  public StageSolver linearize(double time, double[] state) {
    return system.linearize(time, state);
  }
}
