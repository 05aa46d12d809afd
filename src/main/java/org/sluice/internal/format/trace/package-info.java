/**
 * Turns measurements over time into a schedule. What is certain is read. Where a guess would change
 * a number, the file is refused with the key that decides.
 *
 * <p>{@link Trace#read} answers a {@link TraceRequest}. {@link TraceRows} reads the rows that pass
 * a {@link RowFilter}. {@link TimeColumns} chooses the columns of times, {@link TimeForm} says how
 * they are spelt, and {@link ValueColumn} finds the values and their unit. {@link SeriesColumn}
 * tells several series apart, so that {@link ClockChanges} can follow each across midnight and
 * summer time. {@link Times} puts these together as {@link Moments} in the model's unit.
 *
 * <p>{@link Intervals} gives each row its length and sums the rates in force. A log of arrivals
 * goes through {@link EventLog}, which keeps the events for replay and bins them for their rate.
 */
@NullMarked
package org.sluice.internal.format.trace;

import org.jspecify.annotations.NullMarked;
