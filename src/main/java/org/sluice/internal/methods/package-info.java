/**
 * The contract of a method, and the parts that several methods use. Each method has a subpackage.
 *
 * <p>A {@code Solver} names the features that it supports, estimates its cost, and turns a {@code
 * Problem} into a {@code Trajectory}. It reports trouble as a {@code MethodFault} or a {@code
 * MethodFinding}.
 *
 * <p>{@code marginal}, {@code pair} and {@code exact} each extend {@code ForwardEquations} with
 * their own states and truncation. {@code ForwardRun} integrates those from piece to piece, repeats
 * any step for which the truncation was too narrow, and feeds the recorder.
 *
 * <p>The fluid and the moment equations each have a list of {@code FluidComponent}s, between whose
 * switches and actions {@code MethodOfSteps} integrates. Both have {@code Variables}, which checks
 * every rule at the means through {@code FluidGauges}. {@code Samples} times the sampled variables
 * for them and for simulation.
 */
@NullMarked
package org.sluice.internal.methods;

import org.jspecify.annotations.NullMarked;
