package org.sluice.internal.longrun;

/** A value with its standard error, which is 0 for an ODE. */
public record Estimate(double value, double error) {}
