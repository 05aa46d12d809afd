/**
 * The whole Markov chain, truncated with a bound on the probability that is lost.
 *
 * <p>{@code Outcomes} runs the simulator's own interpreter through every sequence of choices, so
 * both methods give an event one meaning. {@code Seeds} uses it to list the starting states, and
 * {@code Chain} to explore the {@code States} that they reach, with the jumps and flows of each.
 *
 * <p>{@code ChainSystem} is the chain's transient forward equations, which {@code ExactSolver} runs
 * if there are few enough states. {@code StationaryChain} solves the same chain for its steady
 * state.
 */
@NullMarked
package org.sluice.internal.methods.exact;

import org.jspecify.annotations.NullMarked;
