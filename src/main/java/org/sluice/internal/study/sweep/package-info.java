/**
 * A model solved over a grid of parameter values.
 *
 * <p>A {@link SweepJob} has one {@link Axis} for each parameter. {@link SweepSolver} compiles the
 * fluid's table of terms once, and binds it at each point; a point that changes the table's shape,
 * or a sweep by another method, is compiled afresh. {@link Revisions} tells whether the rows of an
 * interrupted sweep still hold.
 */
@NullMarked
package org.sluice.internal.study.sweep;

import org.jspecify.annotations.NullMarked;
