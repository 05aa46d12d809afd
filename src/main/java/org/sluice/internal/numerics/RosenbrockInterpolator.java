package org.sluice.internal.numerics;

import org.hipparchus.ode.EquationsMapper;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.sampling.AbstractODEStateInterpolator;

/** The dense output of RODAS, of order 3: {@code y0 + s (y1 - y0 + (1 - s) (b + s c))}. */
final class RosenbrockInterpolator extends AbstractODEStateInterpolator {
  private static final long serialVersionUID = 1;

  private final double[] b;
  private final double[] c;

  RosenbrockInterpolator(
      ODEStateAndDerivative start,
      ODEStateAndDerivative end,
      ODEStateAndDerivative softStart,
      ODEStateAndDerivative softEnd,
      EquationsMapper mapper,
      double[] b,
      double[] c) {
    super(true, start, end, softStart, softEnd, mapper);
    this.b = b;
    this.c = c;
  }

  /**
   * The whole step. Its derivatives are the cubic's, since a stiff derivative magnifies small
   * errors.
   */
  Step step() {
    double from = getGlobalPreviousState().getTime();
    double to = getGlobalCurrentState().getTime();
    double[] start = getGlobalPreviousState().getPrimaryState();
    double[] end = getGlobalCurrentState().getPrimaryState();
    double[] startDerivative = new double[b.length];
    double[] endDerivative = new double[b.length];
    for (int i = 0; i < b.length; i++) {
      startDerivative[i] = (end[i] - start[i] + b[i]) / (to - from);
      endDerivative[i] = (end[i] - start[i] - b[i] - c[i]) / (to - from);
    }
    return Step.cubic(from, to, start, end, startDerivative, endDerivative);
  }

  @Override
  protected AbstractODEStateInterpolator create(
      boolean forward,
      ODEStateAndDerivative start,
      ODEStateAndDerivative end,
      ODEStateAndDerivative softStart,
      ODEStateAndDerivative softEnd,
      EquationsMapper mapper) {
    return new RosenbrockInterpolator(start, end, softStart, softEnd, mapper, b, c);
  }

  @Override
  protected ODEStateAndDerivative computeInterpolatedStateAndDerivatives(
      EquationsMapper mapper, double time, double theta, double thetaH, double oneMinusThetaH) {
    Step part = step().cut(time);
    return mapper.mapStateAndDerivative(time, part.end(), part.endDerivative());
  }
}
