package org.sluice.internal.methods;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.util.Work;

/**
 * The fluid's lagged readings. Each keeps its curve for as long as its lag. No step is longer than
 * the shortest lag, so all that a step reads is known: the method of steps (Bellen and Zennaro,
 * "Numerical Methods for Delay Differential Equations", 2003).
 */
public final class PastReadings implements FluidComponent {
  private final FluidGauges gauges;
  private final List<Gauge> lagged;
  private final Map<Gauge, NavigableMap<Double, Quartic>> curves = new HashMap<>();
  private final Map<Gauge, Double> initial = new HashMap<>();
  private final double shortest;
  private double origin;
  private double next;
  private Piece piece = Piece.BEFORE;

  public PastReadings(List<Gauge> lagged, FluidGauges gauges) {
    this.lagged = lagged;
    this.gauges = gauges;
    shortest = lagged.stream().mapToDouble(Gauge::lag).min().orElseThrow();
  }

  /** Before the start, each reading has its initial value. */
  @Override
  public void begin(double time, double[] state) {
    origin = time;
    gauges.past = null;
    gauges.load(time, piece, state);
    for (Gauge gauge : lagged) {
      initial.put(gauge, gauges.read(gauge));
      curves.put(gauge, new TreeMap<>());
    }
    gauges.past = this::read;
  }

  private double read(Gauge gauge, double time) {
    double then = time - gauge.lag();
    Map.Entry<Double, Quartic> curve = requireNonNull(curves.get(gauge)).floorEntry(then);
    return curve == null || then <= origin
        ? requireNonNull(initial.get(gauge))
        : curve.getValue().at(Math.min(then, curve.getValue().to()));
  }

  @Override
  public void enter(double time, Piece entered, double[] state) {
    piece = entered;
  }

  @Override
  public void resume(double time, double[] state) {
    next = time + shortest;
  }

  @Override
  public double reach() {
    return next;
  }

  @Override
  public void accept(Step step) {
    double[] state = new double[step.start().length];
    for (Gauge gauge : lagged) {
      Gauge present = gauge.present();
      NavigableMap<Double, Quartic> own = requireNonNull(curves.get(gauge));
      own.put(
          step.from(),
          Quartic.through(
              step.from(),
              step.to(),
              time -> {
                step.values(time, state);
                gauges.load(time, piece, state);
                return gauges.read(present);
              }));
      while (own.firstEntry().getValue().to() < step.from() - gauge.lag()) {
        own.pollFirstEntry();
      }
    }
    Work.spend(400.0 * lagged.size());
  }
}
