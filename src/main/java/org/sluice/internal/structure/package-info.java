/**
 * The signs of the fluid's Jacobian over all states, and what they guarantee.
 *
 * <p>{@link Signs} reads the table of terms. {@link Profiles} says how each expectation can move
 * when a mean rises, {@link SignBounds} sums those moves into a {@link Bracket} for each entry, and
 * {@link LoopSigns} adds rules, variables and clients. {@link SignSamples} then looks for states
 * that refute what the bounds left open. {@link Verdict} decides from the signs whether a network
 * is cooperative or competitive, and {@link Monotonicity} joins that with the {@link Spectrum} of a
 * {@link Linearisation} to judge stability.
 */
@NullMarked
package org.sluice.internal.structure;

import org.jspecify.annotations.NullMarked;
