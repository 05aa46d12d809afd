/**
 * Waiting times, sojourn times and latencies. Users know a sojourn that ends in service as a
 * "stay", and the mean sojourn time, however it ends, as the "delay".
 *
 * <p>A simulation times its customers. The other methods derive the times from the queue-length
 * distribution at arrival instants, which is exact for first-come, first-served queues with
 * exponential service. {@link WaitRecorder} keeps a {@link QueueWaits} for each queue, which
 * collects {@link ArrivalSnapshot}s at the {@link WaitTimes} during the integration. After it, by
 * the queue's {@link Discipline}:
 *
 * <ul>
 *   <li>{@link Delays} gives the mean sojourn time, by a formula or by {@link MeanSojourn}'s
 *       backward equation.
 *   <li>{@link FirstPassage} gives the distributions of the times, as {@link PassageTimes}: by
 *       {@link PositionChain}, or by {@link LongWait} behind hundreds of customers.
 *   <li>{@link BlockedWaits} gives both where the length does not say who has a server.
 * </ul>
 *
 * <p>{@link Journeys} convolves those {@link TimeDistribution}s along the routings, in a {@link
 * Mixture}, and {@link Requests} adds a client's retries. Every method ends with sums over {@link
 * Cohort}s of arrivals, gathered in an {@link Experience} for each queue and journey. {@link
 * WaitErrors} compares two such results.
 */
@NullMarked
package org.sluice.internal.observe.waits;

import org.jspecify.annotations.NullMarked;
