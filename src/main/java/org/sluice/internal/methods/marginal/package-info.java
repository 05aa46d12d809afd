/**
 * Each queue's own forward equations, driven by the flows from the others and by its covariances
 * with them.
 *
 * <p>{@code MarginalSolver} says what is supported and what it costs. {@code MarginalSystem} lays
 * one {@code QueueChain} for each queue end to end, and takes the rate of each slot from the moment
 * equations. A chain covers a range of lengths that {@code Windows} moves with the probability. On
 * a long queue its {@code Mesh} keeps only some of them.
 */
@NullMarked
package org.sluice.internal.methods.marginal;

import org.jspecify.annotations.NullMarked;
