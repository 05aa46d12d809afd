package org.sluice.internal.observe.waits;

/**
 * A queue's waiting line at one time, where the length alone does not give it.
 *
 * @param waiting the mean number who have no server
 * @param probability the probability that an arrival has to wait
 * @param turnover the rate at which the line that they are part of gains or loses a customer
 */
public record WaitingLine(double waiting, double probability, double turnover) {}
