package org.sluice.internal.methods.simulation;

import java.util.Arrays;

/**
 * When each timed event is due, in a binary heap. Of two due together, the lower number is first.
 */
final class EventCalendar {
  private final double[] due;
  private final int[] heap;
  private final int[] place;

  EventCalendar(int events) {
    // One spare entry, never due, keeps an empty agenda from being a special case.
    due = new double[events + 1];
    heap = new int[events + 1];
    place = new int[events + 1];
    clear();
  }

  void clear() {
    Arrays.fill(due, Double.POSITIVE_INFINITY);
    Arrays.setAll(heap, k -> k);
    Arrays.setAll(place, k -> k);
  }

  int first() {
    return heap[0];
  }

  double firstTime() {
    return due[heap[0]];
  }

  void set(int event, double time) {
    if (due[event] == time) {
      return;
    }
    due[event] = time;
    int at = place[event];
    while (at > 0 && before(event, heap[(at - 1) / 2])) {
      at = move((at - 1) / 2, at);
    }
    for (int child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      child += child + 1 < heap.length && before(heap[child + 1], heap[child]) ? 1 : 0;
      if (!before(heap[child], event)) {
        break;
      }
      at = move(child, at);
    }
    heap[at] = event;
    place[event] = at;
  }

  private int move(int from, int to) {
    heap[to] = heap[from];
    place[heap[to]] = to;
    return from;
  }

  private boolean before(int a, int b) {
    return due[a] < due[b] || (due[a] == due[b] && a < b);
  }
}
