package org.sluice.internal.numerics.linear;

/** A map between vectors. {@code out} is never the same array as {@code vector}. */
public interface Operator {
  void apply(double[] vector, double[] out);
}
