/**
 * The mean-field method: each queue's own forward equations, driven by the expected flows from the
 * others.
 *
 * <p>{@code MarginalSolver} says what is supported and what it costs. {@code MarginalSystem} lays
 * one {@code QueueChain} for each queue end to end, and reads the rate of each slot from the table
 * of terms. A chain covers a range of lengths that {@code Windows} moves with the probability. A
 * general service time becomes exponential {@code Phases}, which multiply the chain's states.
 */
@NullMarked
package org.sluice.internal.methods.marginal;

import org.jspecify.annotations.NullMarked;
