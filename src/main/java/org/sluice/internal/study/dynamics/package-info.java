/**
 * The equations as a dynamical system: its equilibria, cycles, portraits and bifurcation diagrams.
 *
 * <p>{@code Balance} states the conditions for an equilibrium in bounded coordinates, solves them
 * from many starts, and classifies each {@code FixedPoint}. {@code BranchTracer} follows those
 * along a parameter, and {@code CycleTracer} follows cycles by {@code Shooting}. Where the
 * equations switch or remember, long runs find each {@code Attractor} and its {@code Orbit}, and
 * {@code OutcomeScan} does so along a parameter. {@code Bifurcations} chooses among these to make a
 * {@code Diagram}. {@code Portraits} makes a {@code Portrait} from runs, or has {@code PhasePlane}
 * add the field, with {@code Contours} tracing its borders.
 */
@NullMarked
package org.sluice.internal.study.dynamics;

import org.jspecify.annotations.NullMarked;
