package org.sluice.internal.report.text;

import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Words;

/** Words a refusal of too much work: the estimate, the limit, and what to change. */
final class CeilingWording {
  /** What one run of a single quiet queue takes, in seconds. */
  private static final double A_SMALL_RUN = 5e-6;

  private static final double GIGABYTES_A_ROW = 1e-7;

  private CeilingWording() {}

  static String of(Ceiling.Exceeded fault) {
    double amount = fault.amount();
    String count = Words.count(amount);
    String limit = "; the limit is " + Words.count(fault.ceiling().most());
    String time =
        " would take about %s of one core; the limit is %s"
            .formatted(duration(amount), duration(fault.ceiling().most()));
    String size = ", which would fill about " + Words.count(amount * GIGABYTES_A_ROW) + " GB";
    return switch (fault.ceiling()) {
      case OUTPUT_TIMES -> "--points asks for " + count + " output times" + limit;
      case INTERVALS -> "--every gives " + count + " intervals" + limit;
      case SHIFTS -> "--every gives " + count + " intervals" + limit + " for a plan";
      case SERVERS -> "the load needs about " + count + " servers" + limit + " for a plan";
      case PROBABILITIES ->
          "marginal would need about "
              + count
              + " probabilities"
              + limit
              + "; use --method moments";
      case SCHEDULE_CHANGES -> "a schedule changes " + count + " times in this run" + limit;
      case EVENTS ->
          "the fastest rate would give about %s events in this run%s; check the rates and `until`"
              .formatted(count, limit);
      case TASKS -> "nested forks split one customer into " + count + " tasks" + limit;
      case RUNS ->
          "%s runs would take about %s of one core even for a single quiet queue%s runs"
              .formatted(count, duration(amount * A_SMALL_RUN), limit);
      case SWEEP_POINTS ->
          "the sweep has " + count + " points" + size + " for each queue" + limit + " points";
      case SWEEP_ROWS ->
          "the sweep has " + count + " rows" + size + limit + " rows; use --queues to name fewer";
      case CHAIN_TIME -> "this method" + time;
      case INTEGRATION_TIME ->
          "at its present pace the integration" + time + "; use a shorter --until";
      case SIMULATION_TIME -> "the simulation" + time + "; use fewer --runs or a shorter --until";
      case TRAINING_TIME -> "the training" + time + "; use fewer --steps or --hidden queues";
      case SWEEP_TIME -> "the sweep" + time + "; use fewer points or --runs";
    };
  }

  private static String duration(double seconds) {
    boolean years = seconds >= Ceiling.YEAR;
    double amount = seconds / (years ? Ceiling.YEAR : 3600);
    String number = amount < 100 ? Words.number(amount, 2) : Words.count(amount);
    return number + (years ? " year" : " hour") + (number.equals("1") ? "" : "s");
  }
}
