package org.sluice.internal.model;

/**
 * Those who arrive at a queue from outside, until they leave the network.
 *
 * @param target the longest latency that counts as good service; NaN if there is none
 */
public record Journey(String name, int from, Quantity target) {}
