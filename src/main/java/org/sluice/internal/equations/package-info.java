/**
 * The one table of equations that every mean-field method reads.
 *
 * <p>{@link Branches} flattens each event into branches, whose rate is a product of one-queue
 * {@link Kernel kernels}, schedules and {@link Gate gates}. {@link TermTable} collects them, once,
 * into a sparse polynomial for each kernel on each queue. {@link ParametricTable} is the same table
 * with the formulas of its coefficients, so that parameters can be bound late, differentiated,
 * printed and enclosed. {@link Compiled} holds a model's process and tables, and makes each when it
 * is first needed.
 *
 * <p>The table says nothing about the distribution of a queue's length. The {@code closure} package
 * assumes one from the mean, and {@code methods.marginal} carries the whole of it.
 */
@NullMarked
package org.sluice.internal.equations;

import org.jspecify.annotations.NullMarked;
