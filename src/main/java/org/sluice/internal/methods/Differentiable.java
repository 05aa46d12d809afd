package org.sluice.internal.methods;

import java.util.List;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.problem.Piece;

/** Equations that also give their derivatives by their inputs, for a {@link Tangent}. */
public interface Differentiable extends OdeSystem {
  /** The state at time 0, which begins with the queues' means. */
  double[] start();

  void enter(Piece piece);

  /** The schedules and controls that the equations read. */
  List<Schedule> inputs();

  /**
   * Visits the derivatives at a state, always the same ones in the same order, and says whether
   * they are all there. The columns are the entries of the state, and then the inputs. The rows are
   * the equations, and then each {@link Flow} of each of these queues.
   */
  boolean derivatives(double time, double[] state, int[] flowsOf, SparseMatrix.Entries entries);
}
