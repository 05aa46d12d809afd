/**
 * The pair approximation: the joint distribution of each linked pair of queues, with other
 * neighbours acting through conditional expectations.
 *
 * <p>{@code Links} lists the pairs that some branch ties together, and each has a {@code Grid} of
 * probabilities. {@code PairLayout} states the equations for one truncation, and {@code PairSolver}
 * makes a new layout whenever that must widen. A kernel on one queue is a {@code Band} of
 * diagonals; two diagonals make a {@code Jump} on a grid; and {@code Stencil} applies all of a
 * grid's jumps in loops that vectorise.
 */
@NullMarked
package org.sluice.internal.methods.pair;

import org.jspecify.annotations.NullMarked;
