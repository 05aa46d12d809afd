/**
 * Clients in the fluid and in the moment equations: which attempts time out, and when they are
 * retried.
 *
 * <p>A timeout depends on an attempt's whole response time, which the mean lengths do not give. So
 * a {@link Caller} divides its timeout into ticks, and follows the cohort of attempts that it sends
 * in each. At every tick it reads the {@link QueueConditions} of each queue from the {@link Fluid},
 * and its {@link AttemptFlow} moves the cohorts through two {@link Stage}s a queue, waiting and
 * service, of which a limit's entrance has only the first. A stage ends when its {@link
 * RemainingWork} is done.
 *
 * <p>What is left of a cohort at the timeout fails. {@link Retries} holds the failures through
 * their backoff and applies the retry budget, and {@link Callers} adds those that fall due to the
 * arrivals. {@link CallLog} keeps the rates for the result.
 */
@NullMarked
package org.sluice.internal.methods.clients;

import org.jspecify.annotations.NullMarked;
