/**
 * Discrete-event simulation: an ensemble of independent sample paths, and the estimates from it.
 *
 * <p><b>Running.</b> {@link Program} lays the process out once. A {@link SamplePath} is the event
 * loop of one run. Its {@link Clocks} say which event is next: exponential events by Gillespie's
 * method through an {@link EventSampler}, and drawn times from an {@link EventCalendar}. {@link
 * ClientState} adds timeouts and retries, and {@link FeedbackState} the variables and the rates
 * that read the state. The interpreter defines what an event does; {@link Shortcut} and {@link
 * TabledEvents} are two faster forms of the commonest events, and draw the same random numbers. An
 * {@link Ensemble} makes the runs on several threads, or in {@link Lockstep} if an adder reads them
 * all.
 *
 * <p><b>Recording.</b> Results must not depend on the number of threads. So whole numbers go to
 * each thread's {@link Tally}, and floating-point sums go to the run's batch, which one thread
 * fills in order. A batch holds the sums of the lengths, then those that {@link CustomerTimer}
 * keeps for the {@link Subjects}, and then the {@link FeedbackSums}.
 *
 * <p><b>Estimating.</b> {@link Summary} builds the result from three estimators: {@link
 * MeanEstimator} for a queue's mean length and its measures, {@link SeriesEstimator} for its flows
 * and percentiles, and {@link SojournEstimator} for waiting and sojourn times. Standard errors come
 * from the variation among the batches.
 */
@NullMarked
package org.sluice.internal.methods.simulation;

import org.jspecify.annotations.NullMarked;
