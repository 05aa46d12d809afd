package org.sluice.internal.learn;

/**
 * How to train.
 *
 * @param noise added to each input at each step, in standard deviations of that input; it acts as a
 *     ridge penalty
 */
public record Recipe(int hidden, boolean recurrent, int steps, double noise, long seed) {}
