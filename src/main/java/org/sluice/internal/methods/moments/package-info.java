/**
 * The moment equations: each queue's mean and variance, and the covariances between queues.
 *
 * <p>{@code MomentEquations} reads every branch once, and writes the equations into a {@code
 * numerics.Circuit}, which evaluates them and gives their Jacobian. Each factor of a rate becomes a
 * {@code Variate}: a mean, and a regression on the counts. {@code Covariances} multiplies variates,
 * and turns the drifts and the jumps into the equation of the covariances.
 *
 * <p>A kernel's variate comes from its queue's {@code Count}, whose {@code Closure} gives a
 * distribution from the mean and the variance. That is a mixture of the steady distribution of its
 * {@code Shape} and a {@code Tilted} one, summed by a {@code Quadrature} of a few dozen points.
 * {@code marginal} uses the same equations, and puts each queue's whole distribution in the place
 * of its closure.
 *
 * <p>{@code Gates} gives every other factor. {@code Servers} shares out a group's servers, an
 * {@code AdmissionLine} admits those who wait for a place, {@code ShortestShares} dispatches,
 * {@code Deadline} says who is late, and {@code Rules} averages a rule over the spread of what it
 * reads. A service time that is not exponential adds a {@code ServiceMemory}.
 *
 * <p>{@code VariableMoments} makes each variable a node. Clients' retries come in as further
 * streams, and {@code Cancellations} as further flows; clients and waits read the rules' means from
 * {@code MomentGauges}.
 *
 * <p>{@code MomentSolver} integrates the circuit as a {@code MomentSystem}, and reads flows from
 * each queue's {@code Slot}s.
 */
@NullMarked
package org.sluice.internal.methods.moments;

import org.jspecify.annotations.NullMarked;
