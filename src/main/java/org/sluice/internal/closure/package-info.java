/**
 * The fluid model: each queue's distribution as a function of its mean, and the drift that follows.
 *
 * <p>{@link Drift} is the right-hand side. It asks each queue's closure for the expectations that
 * the table of terms reads, and sums the terms. {@link Jacobian} reads the same table by the chain
 * rule.
 *
 * <p>A single server needs no object, since its closure is {@code x / (1 + x)}. {@link Closures}
 * gives every other queue or group a {@link LocalClosure}, which offers values and their
 * derivatives: {@link QueueClosure} fits a {@link BirthDeath} distribution, {@link
 * SharedStationClosure} and {@link JointClosure} serve groups, and {@link DeterministicClosure} a
 * queue without randomness. {@link LineDistribution} does the like for customers who wait for a
 * place.
 */
@NullMarked
package org.sluice.internal.closure;

import org.jspecify.annotations.NullMarked;
