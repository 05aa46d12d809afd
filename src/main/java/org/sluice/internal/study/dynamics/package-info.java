/**
 * The fluid as a dynamical system: its equilibria, phase portraits and bifurcation diagrams.
 *
 * <p>{@code Balance} states the conditions for an equilibrium in bounded coordinates, solves them
 * from many starts, and classifies each {@code FixedPoint} by its eigenvalues. {@code PhasePlane}
 * adds paths, nullclines and basins to make a {@code Portrait}, with {@code Contours} tracing the
 * borders. {@code BranchTracer} follows the equilibria along a parameter to make a {@code Diagram}.
 */
@NullMarked
package org.sluice.internal.study.dynamics;

import org.jspecify.annotations.NullMarked;
