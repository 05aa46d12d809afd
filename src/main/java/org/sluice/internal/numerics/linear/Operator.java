package org.sluice.internal.numerics.linear;

/** A linear map. {@code out} is never the same array as {@code vector}. */
public interface Operator {
  void apply(double[] vector, double[] out);
}
