/* The inhibition chain in plain C on one core: about the least time that its sums can take.
 *
 *   yardstick sweep LOADS     the fluid's highest q1 over loads from 10 to 19
 *   yardstick simulate RUNS   the highest mean of q1 at 201 times, at load 15
 *
 * It finds nothing else: no steady state, settling time, flow, percentile or error. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define QUEUES 5
#define LOOKS 201
#define SERVICE 10.0
#define END 40.0
#define EACH for (int q = 0; q < QUEUES; q++)

typedef struct {
  double at[QUEUES];
} Vector;

static inline Vector slope(double load, Vector lengths) {
  Vector served, change;
  EACH served.at[q] = SERVICE * lengths.at[q] / (1 + lengths.at[q]);
  EACH change.at[q] = (q ? served.at[q - 1] : load) - served.at[q];
  change.at[0] -= served.at[0] * served.at[QUEUES - 1] / SERVICE;
  return change;
}

/* Dormand and Prince's pair at Sluice's default tolerances, with its stages written out. */
static double fluid_peak(double load) {
  Vector now = {{0}}, trial, k1 = slope(load, now);
  double highest = 0, span = 1e-3;
  for (double left = END; left > 0;) {
    double h = span < left ? span : left, squares = 0;
#define STAGE(name, sum)                      \
  EACH trial.at[q] = now.at[q] + h * (sum);   \
  Vector name = slope(load, trial)
#define K(stage) k##stage.at[q]
    STAGE(k2, 0.2 * K(1));
    STAGE(k3, 0.075 * K(1) + 0.225 * K(2));
    STAGE(k4, 44.0 / 45 * K(1) - 56.0 / 15 * K(2) + 32.0 / 9 * K(3));
    STAGE(k5, 19372.0 / 6561 * K(1) - 25360.0 / 2187 * K(2) + 64448.0 / 6561 * K(3) - 212.0 / 729 * K(4));
    STAGE(k6, 9017.0 / 3168 * K(1) - 355.0 / 33 * K(2) + 46732.0 / 5247 * K(3) + 49.0 / 176 * K(4) -
                  5103.0 / 18656 * K(5));
    STAGE(k7, 35.0 / 384 * K(1) + 500.0 / 1113 * K(3) + 125.0 / 192 * K(4) - 2187.0 / 6784 * K(5) +
                  11.0 / 84 * K(6));
    EACH {
      double gap = 71.0 / 57600 * K(1) - 71.0 / 16695 * K(3) + 71.0 / 1920 * K(4) -
                   17253.0 / 339200 * K(5) + 22.0 / 525 * K(6) - 0.025 * K(7);
      double share = h * gap / (1e-9 + 0.5e-6 * (now.at[q] + trial.at[q]));
      squares += share * share;
    }
    if (squares <= QUEUES) {
      now = trial;
      k1 = k7;
      left -= h;
      highest = now.at[0] > highest ? now.at[0] : highest;
    }
    double factor = 0.9 * pow(squares / QUEUES, -0.1);
    span = h * (factor > 10 ? 10 : factor < 0.2 ? 0.2 : factor);
  }
  return highest;
}

/* Lehmer's generator on 128 bits; the result is never 0 or 1. */
static inline double chance(void) {
  static unsigned __int128 seed = 0x2545F4914F6CDD1DULL;
  seed *= 0xDA942042E4DD58B5ULL;
  return ((double)(int64_t)(seed >> 76) + 0.5) / 0x1p52;
}

/* Gillespie's direct method. Every service has one rate, so a busy queue is picked by index. */
static void one_run(double load, long totals[LOOKS][QUEUES]) {
  int lengths[QUEUES] = {0}, look = 0;
  for (double clock = 0;;) {
    int working[QUEUES + 1], found = 0;
    EACH {
      working[found] = q;
      found += lengths[q] != 0;
    }
    double rate = load + SERVICE * found;
    clock -= log(chance()) / rate;
    while (clock > look * (END / (LOOKS - 1))) {
      EACH totals[look][q] += lengths[q];
      if (++look == LOOKS) return;
    }
    int pick = (int)(chance() * rate * (1 / SERVICE));
    if (pick >= found) {
      lengths[0]++;
    } else if (lengths[working[pick]]--, working[pick] + 1 < QUEUES) {
      lengths[working[pick] + 1]++;
    } else {
      lengths[0] -= lengths[0] != 0;
    }
  }
}

int main(int argc, char **argv) {
  long count = argc == 3 ? atol(argv[2]) : 0;
  if (count < 2) {
    fputs("usage: yardstick {sweep|simulate} COUNT\n", stderr);
    return 2;
  }
  clock_t began = clock();
  double peak = 0;
  if (strcmp(argv[1], "sweep") == 0) {
    for (long k = 0; k < count; k++) peak = fmax(peak, fluid_peak(10 + 9.0 * k / (count - 1)));
  } else {
    static long totals[LOOKS][QUEUES];
    for (long k = 0; k < count; k++) one_run(15, totals);
    for (int look = 0; look < LOOKS; look++) peak = fmax(peak, (double)totals[look][0] / count);
  }
  printf("{\"peak\": %.9g, \"seconds\": %.6f}\n", peak, (clock() - began) / (double)CLOCKS_PER_SEC);
}
