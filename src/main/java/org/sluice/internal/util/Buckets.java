package org.sluice.internal.util;

import java.util.Arrays;

/**
 * Items grouped by a small integer key, in their first order: the layout of a sparse matrix.
 *
 * @param start where each key's items begin in {@code items}, and the end of the last
 * @param items positions in the list of keys
 */
public record Buckets(int[] start, int[] items) {
  public static Buckets of(Ints keys, int keyCount) {
    int[] start = new int[keyCount + 1];
    for (int k = 0; k < keys.size(); k++) {
      start[keys.get(k) + 1]++;
    }
    for (int key = 0; key < keyCount; key++) {
      start[key + 1] += start[key];
    }
    int[] next = Arrays.copyOf(start, keyCount);
    int[] items = new int[keys.size()];
    for (int k = 0; k < items.length; k++) {
      items[next[keys.get(k)]++] = k;
    }
    return new Buckets(start, items);
  }

  public int[] gather(Ints values) {
    int[] gathered = new int[items.length];
    for (int k = 0; k < items.length; k++) {
      gathered[k] = values.get(items[k]);
    }
    return gathered;
  }

  public double[] gather(Doubles values) {
    double[] gathered = new double[items.length];
    for (int k = 0; k < items.length; k++) {
      gathered[k] = values.get(items[k]);
    }
    return gathered;
  }
}
