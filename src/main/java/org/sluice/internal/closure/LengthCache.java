package org.sluice.internal.closure;

import java.util.function.IntToDoubleFunction;

/**
 * A function of the length that is expensive to work out, remembered around the lengths last used.
 * A length has one place, so a window no wider than the store never evicts itself.
 */
final class LengthCache {
  private static final int MAXIMUM = 1 << 20;

  private final IntToDoubleFunction function;
  private int[] lengths = new int[16];
  private double[] values = new double[16];

  LengthCache(IntToDoubleFunction function) {
    this.function = function;
  }

  /** The value at a length of at least 1. */
  double at(int length) {
    int place = length & (lengths.length - 1);
    return lengths[place] == length ? values[place] : missed(length);
  }

  private double missed(int length) {
    int held = lengths[length & (lengths.length - 1)];
    if (held != 0 && Math.abs(held - length) == lengths.length && lengths.length < MAXIMUM) {
      lengths = new int[4 * lengths.length];
      values = new double[lengths.length];
    }
    int place = length & (lengths.length - 1);
    lengths[place] = length;
    values[place] = function.applyAsDouble(length);
    return values[place];
  }
}
