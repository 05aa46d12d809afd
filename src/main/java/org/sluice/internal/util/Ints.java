package org.sluice.internal.util;

import java.util.Arrays;

/** A growing list of unboxed integers. */
public final class Ints {
  private int[] values = new int[4];
  private int size;

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + (size >> 1));
    }
    values[size++] = value;
  }

  public int get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /** For each number below {@code size}, where it stands among these, or -1. */
  public static int[] places(int[] some, int size) {
    int[] places = new int[size];
    Arrays.fill(places, -1);
    for (int k = 0; k < some.length; k++) {
      places[some[k]] = k;
    }
    return places;
  }
}
