package org.sluice.internal.study.sweep;

/** How many tasks a cluster is given at once, and how many points each of them solves. */
public record Wave(long tasks, long points) {
  private static final int TASKS_A_CORE = 8;

  /** Each task parses the model again, so a cheap method's task is far larger than a thread's. */
  private static final int CHEAP_ROWS_A_TASK = 2000;

  /** About 120 MB. Spark's driver takes 1 GB of results by default, and has a heap of as much. */
  private static final int MAX_ROWS = 1_000_000;

  /** On a large cluster the tasks shrink first, so that every core still has some. */
  public static Wave of(int cores, int rowsAPoint, boolean cheap) {
    long most = Math.max(1, MAX_ROWS / rowsAPoint);
    long tasks = Math.min(most, (long) TASKS_A_CORE * cores);
    long points = cheap ? Math.max(1, CHEAP_ROWS_A_TASK / rowsAPoint) : 1;
    return new Wave(tasks, Math.min(points, most / tasks));
  }
}
