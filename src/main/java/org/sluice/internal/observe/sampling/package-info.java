/**
 * The output analysis of a simulation: estimates of the mean curves, and confidence bounds on their
 * sampling error.
 *
 * <p>Runs are summed in a fixed number of independent {@link Batches}, at the {@link
 * ObservationTimes}. For one queue, {@link BatchMeans} turns those sums into readings, each with a
 * standard error by the method of batch means. A reading averages the curve over a {@link Window}
 * of time, which lowers its variance and may bias it, and {@link Estimate} chooses the window that
 * balances the two. {@link MeanCurve} holds a queue's estimates, and finds the peak and the
 * settling time that stand out from the sampling error.
 *
 * <p>{@link SamplingErrorBound} gives one 95% bound for all the queues and times at once. {@link
 * OdeCheck} bounds the error of an ODE by its difference from the runs. {@link Confidence} has the
 * quantiles that both use.
 */
@NullMarked
package org.sluice.internal.observe.sampling;

import org.jspecify.annotations.NullMarked;
