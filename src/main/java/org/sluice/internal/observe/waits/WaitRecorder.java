package org.sluice.internal.observe.waits;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Journey;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.SeriesTables;
import org.sluice.internal.problem.Problem;

/** Keeps what arrivals find during an integration, and then works out their delays and waits. */
public final class WaitRecorder {
  /** A time at which every queue is observed, with the rate of each client's requests. */
  private record Observation(double time, int output, double[] requests) {}

  private final Problem problem;
  private final Recorder.View view;

  /** Null unless journeys are asked for and can be followed. */
  private final @Nullable Stops stops;

  private final Map<Integer, QueueWaits> queues = new LinkedHashMap<>();
  private final List<Observation> observations = new ArrayList<>();

  public WaitRecorder(Problem problem, Recorder.View view) {
    this.problem = problem;
    this.view = view;
    boolean asked = problem.waits() && !problem.model().followed().isEmpty();
    Stops found = asked ? new Stops(problem.compiled()) : null;
    stops = found != null && found.routed() ? found : null;
    IntStream origins = problem.model().journeys().stream().mapToInt(Journey::from);
    IntStream others =
        stops == null ? IntStream.empty() : IntStream.concat(stops.queues(), origins);
    IntStream.concat(IntStream.of(problem.reported()), others)
        .forEach(index -> queues.computeIfAbsent(index, i -> new QueueWaits(problem, view, i)));
  }

  /** The reported queues, and then any others on a journey. */
  public int[] queues() {
    return queues.keySet().stream().mapToInt(index -> index).toArray();
  }

  private QueueWaits queue(int index) {
    return Objects.requireNonNull(queues.get(index));
  }

  /** Starts an observation of every queue; {@code output} is its place among the outputs, or -1. */
  public void begin(double time, int output) {
    double[] requests = new double[problem.model().clients().size()];
    Arrays.setAll(requests, view::requests);
    observations.add(new Observation(time, output, requests));
  }

  /** Whether a queue's delay at this mean is known to be no extreme. */
  public boolean bracketed(int index, double mean) {
    return queue(index).bracketed(mean);
  }

  /** Takes in one queue, and returns its delay if that can be told already, or else NaN. */
  public double add(int index, LengthDistribution distribution, double mean, double[] flows) {
    Observation now = observations.get(observations.size() - 1);
    return queue(index).add(now.time, now.output, distribution, mean, flows);
  }

  /**
   * Ends the run, and writes the delays that had to wait for that, and the waits if they are asked
   * for. {@code flows} has the totals of each interval, for each reported queue.
   */
  public @Nullable Waits finish(SeriesTables series, double[][][] flows) {
    int[] reported = problem.reported();
    int[] all = queues();
    for (int k = 0; k < all.length; k++) {
      Optional<Experience.Curve> delays = queue(all[k]).finish();
      if (k < reported.length && delays.isPresent()) {
        series.put(Series.DELAY, k, delays.get());
      }
    }
    if (!problem.waits()) {
      return null;
    }
    observations.sort(Comparator.comparingDouble(Observation::time));
    double[] times = observations.stream().mapToDouble(Observation::time).toArray();
    Journeys journeys = stops == null ? null : new Journeys(problem.compiled(), stops, times, view);
    Map<Integer, PassageTimes> passages = new HashMap<>();
    for (int k = times.length - 1; k >= 0; k--) {
      for (int index : all) {
        passages.put(index, queue(index).follow(k));
      }
      if (journeys != null) {
        journeys.follow(k, passages, this::queue, observations.get(k).requests);
      }
    }
    List<Experience> ofQueues =
        IntStream.range(0, reported.length)
            .mapToObj(k -> queue(all[k]).experience(flows[k]))
            .toList();
    List<Experience> ofJourneys =
        journeys == null
            ? List.of()
            : journeys.experiences(queue(all[0]).outputs(), problem.until(), problem.intervals());
    Waits waits = new Waits(ofQueues, ofJourneys, Double.NaN);
    series.putAll(waits);
    return waits;
  }
}
