package org.sluice.internal.numerics;

import org.hipparchus.ode.EquationsMapper;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.sampling.AbstractODEStateInterpolator;

/** A {@link Step} as Hipparchus's step handlers and event detectors read it. */
final class StepInterpolator extends AbstractODEStateInterpolator {
  private static final long serialVersionUID = 1;

  private final transient Step step;

  private StepInterpolator(
      Step step, ODEStateAndDerivative from, ODEStateAndDerivative to, EquationsMapper mapper) {
    super(true, start(step, mapper), end(step, mapper), from, to, mapper);
    this.step = step;
  }

  /** The step is copied, since a handler may keep it. */
  static StepInterpolator of(Step step, EquationsMapper mapper) {
    return new StepInterpolator(
        step.project(double[]::clone), start(step, mapper), end(step, mapper), mapper);
  }

  private static ODEStateAndDerivative start(Step step, EquationsMapper mapper) {
    return mapper.mapStateAndDerivative(step.from(), step.start(), step.startDerivative());
  }

  private static ODEStateAndDerivative end(Step step, EquationsMapper mapper) {
    return mapper.mapStateAndDerivative(step.to(), step.end(), step.endDerivative());
  }

  @Override
  protected StepInterpolator create(
      boolean forward,
      ODEStateAndDerivative start,
      ODEStateAndDerivative end,
      ODEStateAndDerivative from,
      ODEStateAndDerivative to,
      EquationsMapper mapper) {
    return new StepInterpolator(step, from, to, mapper);
  }

  @Override
  protected ODEStateAndDerivative computeInterpolatedStateAndDerivatives(
      EquationsMapper mapper, double time, double theta, double thetaH, double oneMinusThetaH) {
    return end(step.cut(time), mapper);
  }
}
