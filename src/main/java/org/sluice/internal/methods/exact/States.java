package org.sluice.internal.methods.exact;

import java.util.Arrays;

/** Vectors of lengths, numbered in the order they were added, in flat arrays. */
final class States {
  private final int width;
  private int[] lengths;
  private int[] table = new int[64];
  private int size;

  States(int width) {
    this.width = width;
    lengths = new int[16 * width];
  }

  int size() {
    return size;
  }

  int length(int state, int queue) {
    return lengths[state * width + queue];
  }

  void read(int state, int[] out) {
    System.arraycopy(lengths, state * width, out, 0, width);
  }

  /** The state's number, which is new if it was not there. */
  int add(int[] state) {
    int place = place(state, 0);
    if (table[place] != 0) {
      return table[place] - 1;
    }
    if ((size + 1) * width > lengths.length) {
      lengths = Arrays.copyOf(lengths, 2 * lengths.length);
    }
    System.arraycopy(state, 0, lengths, size * width, width);
    table[place] = ++size;
    if (2 * size > table.length) {
      table = new int[2 * table.length];
      for (int s = 0; s < size; s++) {
        table[place(lengths, s * width)] = s + 1;
      }
    }
    return size - 1;
  }

  private int place(int[] source, int from) {
    long hash = 0;
    for (int k = 0; k < width; k++) {
      hash = (hash + source[from + k]) * 0x9E3779B97F4A7C15L;
    }
    int place = (int) (hash >>> 33) & (table.length - 1);
    while (table[place] != 0
        && !Arrays.equals(
            lengths,
            (table[place] - 1) * width,
            table[place] * width,
            source,
            from,
            from + width)) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }
}
