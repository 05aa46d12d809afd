package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.process.Flow;

/**
 * What one method found, for the reported queues.
 *
 * @param totals for each queue, each {@link Flow} summed over the run; empty without details
 * @param paths a few single runs of a simulation
 * @param facts how the solve went, by the name that each has in JSON
 */
public record Trajectory(
    Map<Series, Table> series,
    Measures measures,
    double[][] totals,
    List<Table> paths,
    Map<String, Object> facts,
    List<Finding> warnings) {
  public Table means() {
    return requireNonNull(series.get(Series.MEAN));
  }
}
