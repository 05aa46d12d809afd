package org.sluice.internal.util;

import java.util.Arrays;

/** A growing list of unboxed doubles, and arithmetic on arrays of them. */
public final class Doubles {
  /** Keeps a divisor off 0, with room left to square it. */
  public static final double TINY = 1e-100;

  private double[] values = new double[8];
  private int size;

  public void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + (size >> 1));
    }
    values[size++] = value;
  }

  public double get(int index) {
    return values[index];
  }

  public double last() {
    return values[size - 1];
  }

  public int size() {
    return size;
  }

  public double[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /** The values in rising order, each once. */
  public double[] sortedDistinct() {
    double[] sorted = toArray();
    Arrays.sort(sorted);
    int kept = 0;
    for (double value : sorted) {
      if (kept == 0 || value != sorted[kept - 1]) {
        sorted[kept++] = value;
      }
    }
    return Arrays.copyOf(sorted, kept);
  }

  /** The index of the last of the rising values that is at most {@code key}, or -1. */
  public static int floorIndex(double[] rising, double key) {
    int found = Arrays.binarySearch(rising, key);
    return found >= 0 ? found : -found - 2;
  }

  /**
   * How far a key lies from the k-th of some rising values towards the next; 0 if none is higher.
   */
  public static double along(double[] rising, int k, double key) {
    boolean spans = k + 1 < rising.length && rising[k + 1] > rising[k];
    return spans ? (key - rising[k]) / (rising[k + 1] - rising[k]) : 0;
  }

  /** Each NaN replaced by the next value that is known, or after the last by that; 0 if none is. */
  public static double[] withoutNaN(double[] values) {
    double[] filled = values.clone();
    double next =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).reduce(0, (a, b) -> b);
    for (int k = filled.length - 1; k >= 0; k--) {
      next = Double.isNaN(filled[k]) ? next : filled[k];
      filled[k] = next;
    }
    return filled;
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  public static double dot(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < a.length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd + (i < a.length ? a[i] * b[i] : 0);
  }

  public static void addMultiple(double[] sum, double factor, double[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }
}
