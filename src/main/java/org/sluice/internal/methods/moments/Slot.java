package org.sluice.internal.methods.moments;

import org.sluice.internal.equations.Kernel;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.CircuitJacobian;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.process.Flow;

/** One kernel on one queue, with the sums over all the branches that hold it. */
public final class Slot {
  /** A smaller variance is mostly the solver's error. */
  private static final double FEW = 0.02;

  public final Kernel kernel;

  /** How often it acts, and how fast it changes the length. */
  final Circuit.Sum acting;

  final Circuit.Sum changing;

  /**
   * The product c of its branches' other factors, and the slope on the length that a service's
   * memory adds to that.
   */
  final Combination others;

  final Circuit.Sum tilting;

  private final Circuit circuit;
  private int acts;
  private int change;
  private int rate;
  private int covariance;
  private int bend;
  private int tilt;

  Slot(Kernel kernel, Circuit circuit) {
    this.kernel = kernel;
    this.circuit = circuit;
    acting = circuit.sum();
    changing = circuit.sum();
    others = new Combination(circuit);
    tilting = circuit.sum();
  }

  void finish(Covariances covariances, int queue, Variate bent) {
    acts = acting.build();
    change = changing.build();
    tilt = tilting.build();
    Variate product = others.build();
    rate = product.mean();
    Circuit.Sum sum = circuit.sum();
    covariances.addKept(sum, 1, product, queue);
    covariance = sum.build();
    Circuit.Sum withBent = circuit.sum();
    bent.slopes()
        .forEach(
            (node, slope) -> {
              Circuit.Sum own = circuit.sum();
              covariances.addKept(own, 1, product, node);
              withBent.add(1, slope, own.build());
            });
    bend = withBent.build();
  }

  /** The mean rate at which it acts. */
  public double acts() {
    return circuit.get(acts);
  }

  double change() {
    return circuit.get(change);
  }

  /** The mean of c. */
  public double rate() {
    return circuit.get(rate);
  }

  /** How fast the mean of c rises with the length, which has this variance. */
  public double slope(double variance) {
    return circuit.get(covariance) / Math.sqrt(variance * variance + FEW * FEW);
  }

  /** The covariance of c with what the length does not explain of the busy servers. */
  public double bend() {
    return circuit.get(bend);
  }

  /** The slope on the length that the memory of the queue's own services adds to c. */
  public double tilt() {
    return circuit.get(tilt);
  }

  /** Adds its part of the derivatives of its queue's flows, as rows from the first on. */
  void differentiate(CircuitJacobian jacobian, int first, SparseMatrix.Entries entries) {
    double[] ofActs = new double[Flow.COUNT];
    double[] ofChange = new double[Flow.COUNT];
    kernel.count(1, 0, ofActs);
    kernel.count(0, 1, ofChange);
    for (int flow = 0; flow < Flow.COUNT; flow++) {
      jacobian.visit(acts, ofActs[flow], first + flow, entries);
      jacobian.visit(change, ofChange[flow], first + flow, entries);
    }
  }
}
