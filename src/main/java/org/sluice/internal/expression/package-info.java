/**
 * Arithmetic written by users. An expression is data: it reaches nothing but its own names.
 *
 * <p>{@link Parser} reads text into an {@link Expression}, and converts each {@link Unit} of time.
 * An expression is a tree of numbers, names and calls of an {@link Operation}. Each operation has a
 * value, a smoothed value for fluids, and an {@link Enclosure}: bounds on its value and its
 * derivative over an {@link Interval}, which prove where a schedule is monotone.
 *
 * <p>{@link Algebra} builds new trees, and {@link Polynomial} collects like terms, for the studies
 * that work in symbols.
 */
@NullMarked
package org.sluice.internal.expression;

import org.jspecify.annotations.NullMarked;
