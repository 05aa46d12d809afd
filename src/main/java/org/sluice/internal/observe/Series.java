package org.sluice.internal.observe;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import org.sluice.internal.process.Flow;

/** The quantities that a method may give at each output time. */
public enum Series {
  MEAN,
  SD,
  P05,
  P50,
  P95,
  P99,
  STANDARD_ERROR,
  ARRIVALS,
  THROUGHPUT,
  LOSS,
  ABANDONMENT,
  REMOVAL,
  DELAY,
  WAITING,
  OCCUPANCY,
  WAIT,
  WAIT_P50,
  WAIT_P95,
  WAIT_P99,
  STAY,
  STAY_P50,
  STAY_P95,
  STAY_P99,
  SERVICE_LEVEL,
  LATENCY,
  LATENCY_P50,
  LATENCY_P95,
  LATENCY_P99,
  COMPLETED;

  /** Those of every queue. */
  public static final List<Series> USUAL = List.copyOf(EnumSet.range(MEAN, DELAY));

  /** Those that a queue has when waits are asked for. */
  public static final List<Series> OF_WAITS = List.copyOf(EnumSet.range(WAITING, SERVICE_LEVEL));

  public static final List<Series> OF_A_JOURNEY =
      List.of(LATENCY, LATENCY_P50, LATENCY_P95, LATENCY_P99, COMPLETED, SERVICE_LEVEL);

  public static final List<Series> OF_A_CLIENT = List.copyOf(EnumSet.range(LATENCY, COMPLETED));

  public static final List<Series> PERCENTILES = List.of(P05, P50, P95, P99);

  /** In the order of {@link Flow}. */
  public static final List<Series> FLOWS =
      List.of(ARRIVALS, THROUGHPUT, LOSS, ABANDONMENT, REMOVAL);

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The probability at or below a percentile. */
  public double level() {
    return Integer.parseInt(name().substring(name().length() - 2)) / 100.0;
  }

  /** Whether it is a fraction of the customers, as opposed to a time. */
  public boolean fraction() {
    return this == SERVICE_LEVEL || this == COMPLETED;
  }

  public static Series named(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT));
  }

  /** Of the wait, the stay or the latency. */
  public List<Series> percentiles() {
    return switch (this) {
      case WAIT -> List.of(WAIT_P50, WAIT_P95, WAIT_P99);
      case STAY -> List.of(STAY_P50, STAY_P95, STAY_P99);
      case LATENCY -> List.of(LATENCY_P50, LATENCY_P95, LATENCY_P99);
      default -> List.of();
    };
  }
}
