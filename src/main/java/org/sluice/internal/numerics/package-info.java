/**
 * Integration, root finding and finite differences. Nothing here knows of queues.
 *
 * <p>A method describes its equations as an {@code OdeSystem} and gives them to {@code Integrator},
 * which reports each accepted {@code Step} with its dense output. {@code EventLocator} finds
 * switches on that output, and {@code Quartic} the peaks and crossings of one component.
 *
 * <p>Every {@code Stepper} is a Hipparchus {@code ODEIntegrator}. {@code HipparchusDormandPrince}
 * is the default. Our own extend {@code AdaptiveStepper}, which has the loop, and take their step
 * sizes from {@code StepControl}: {@code DormandPrince} for large or repeated solves, {@code
 * Uniformization} for a constant {@code Generator}, and {@code RosenbrockStepper} and {@code
 * ChebyshevStepper} for stiff stretches, each under its {@code StiffnessSwitch}. {@code
 * LaneStepper} takes Dormand-Prince steps for a sweep's many small systems at once. A new stepper
 * needs one trial step, its dense output, and an entry in {@code SteppersTest}.
 *
 * <p>{@code Newton} solves equations until {@code Convergence} stops it, {@code Roots} searches an
 * interval, and {@code Differences} and {@code DifferenceJacobian} supply derivatives that have no
 * formula.
 */
@NullMarked
package org.sluice.internal.numerics;

import org.jspecify.annotations.NullMarked;
