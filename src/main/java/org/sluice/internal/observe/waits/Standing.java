package org.sluice.internal.observe.waits;

/**
 * How a queue's customers stand at one time, where its length does not tell.
 *
 * @param waiting the mean number who have no server
 * @param probability that an arrival has to wait
 * @param turnover the rate at which the line that they are part of gains or loses a customer
 */
public record Standing(double waiting, double probability, double turnover) {}
