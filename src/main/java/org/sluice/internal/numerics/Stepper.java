package org.sluice.internal.numerics;

import org.hipparchus.ode.ODEIntegrator;

/**
 * One integration method. Beside Hipparchus's {@code integrate}, which copies the state several
 * times a step, it offers {@link #advance}, which works in place.
 */
interface Stepper extends ODEIntegrator {
  /**
   * One smooth stretch to integrate.
   *
   * @param state becomes the final state; it is undefined if a listener stops the stepper
   * @param firstStep 0 to leave the choice to the stepper
   */
  record Leg(OdeSystem system, double from, double to, double[] state, double firstStep) {}

  /** Returns false if the listener stopped the stepper. */
  boolean advance(Leg leg, Step.Listener listener);
}
