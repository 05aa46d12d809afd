package org.sluice.internal.methods.exact;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Vectors of lengths, each with the number of its code of customers, numbered in the order they
 * were added, in flat arrays.
 */
final class States {
  static final int[] NO_CODE = {};

  private final List<int[]> codes = new ArrayList<>(List.of(NO_CODE));
  private final Map<IntBuffer, Integer> codeNumbers = new HashMap<>();
  private final int[] state;
  private final int width;
  private int[] lengths;
  private int[] table = new int[64];
  private int size;

  States(int queues) {
    width = queues + 1;
    state = new int[width];
    lengths = new int[16 * width];
  }

  int size() {
    return size;
  }

  int length(int number, int queue) {
    return lengths[number * width + queue];
  }

  void read(int number, int[] out) {
    System.arraycopy(lengths, number * width, out, 0, width - 1);
  }

  int[] code(int number) {
    return codes.get(length(number, width - 1));
  }

  /** The state's number, which is new if it was not there. */
  int add(int[] queues, int[] code) {
    System.arraycopy(queues, 0, state, 0, width - 1);
    state[width - 1] =
        code.length == 0
            ? 0
            : codeNumbers.computeIfAbsent(
                IntBuffer.wrap(code),
                added -> {
                  codes.add(code);
                  return codes.size() - 1;
                });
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
