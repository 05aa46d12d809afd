/**
 * The methods that follow one mean for each queue: {@code fluid} and {@code corrected}.
 *
 * <p>{@link FluidSolver} integrates a {@link FluidSystem}, which is the drift with a list of
 * components. {@link Lateness} adds deadlines, {@link Barrier} a deterministic fluid's walls,
 * {@link Sliding} dispatchers that watch the lengths, and {@link CorrectedSolver} its correction.
 * The components for variables and clients are shared with the moment equations.
 *
 * <p>{@link VectorField} presents the system as an autonomous equation to the studies of dynamics,
 * and {@link FluidLanes} evaluates the table of terms for many points of a sweep at once.
 */
@NullMarked
package org.sluice.internal.methods.fluid;

import org.jspecify.annotations.NullMarked;
