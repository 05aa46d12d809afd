package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.methods.Samples;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.problem.Piece;

/**
 * The variables of one run, and the values of the rules that read its state.
 *
 * <p>Between events the lengths stand still, and the continuous variables follow Heun's method. A
 * rate that moves with them or with the time is thinned against its upper bound over the step.
 */
final class FeedbackState {
  /** A step keeps Euler's and Heun's methods within this fraction of a variable's size. */
  private static final double TOLERANCE = 1e-4;

  /**
   * The shortest step, as a fraction of the run. It places a jump in a count or in a variable's
   * rate.
   */
  private static final double SHORTEST = 1e-7;

  /**
   * An upper bound stands this far above both ends of a step, for a rate that turns between them.
   */
  private static final double HEADROOM = 1.02;

  private final Program program;
  private final Gauges queues;
  private final Variable[] variables;
  private final int[] continuous;
  final Samples samples;
  final StaleReadings past;
  final double[] values;
  private final double[] derivatives;
  private final double[] sizes;

  /** The variables at the end of the step, by Euler's method. */
  private final double[] ahead;

  private final double[] derivativesAhead;
  private final Gauges future = new Future();
  private final Rule[] counts;
  private final double[] counted;
  private final IdentityHashMap<Schedule, Integer> placeOfCount = new IdentityHashMap<>();

  /** The events among the {@link RuleDependencies} whose rates are out of date. */
  private final BitSet stale = new BitSet();

  private boolean disturbed;
  private Piece piece = Piece.BEFORE;
  private double time;
  private double step;
  private double stepEnd;

  /** {@code queues} reads the queues, and asks this for the rest. */
  FeedbackState(Program program, Gauges queues) {
    this.program = program;
    this.queues = queues;
    variables = program.model.variables().toArray(Variable[]::new);
    continuous =
        IntStream.range(0, variables.length).filter(v -> !variables[v].sampled()).toArray();
    samples = new Samples(program.model.variables());
    past = new StaleReadings(program.readers.lagged, queues);
    values = new double[variables.length];
    derivatives = new double[variables.length];
    sizes = new double[variables.length];
    ahead = new double[variables.length];
    derivativesAhead = new double[variables.length];
    counts = program.readers.counts;
    counted = new double[counts.length];
    Stream.of(counts).forEach(count -> placeOfCount.put(count, placeOfCount.size()));
  }

  /** To be called once the lengths are set. No server works until the first {@link #recount}. */
  void begin(double now) {
    System.arraycopy(program.startingValues, 0, values, 0, values.length);
    Arrays.setAll(sizes, v -> Math.abs(values[v]));
    Arrays.fill(derivatives, 0);
    Arrays.fill(counted, 0);
    samples.begin(now);
    past.begin(now);
    time = now;
    step = Double.POSITIVE_INFINITY;
    stepEnd = Double.POSITIVE_INFINITY;
    enter(Piece.BEFORE);
  }

  void enter(Piece next) {
    piece = next;
    disturb();
  }

  /** Puts every rule out of date. */
  void disturb() {
    disturbed = true;
    stale.set(0, program.readers.entries.length + program.readers.lagged.length);
  }

  /** Takes note that something at a queue has changed. */
  void touch(int queue) {
    BitSet readers = program.readers.ofQueue[queue];
    if (readers != null) {
      disturbed = true;
      stale.or(readers);
    }
  }

  boolean disturbed() {
    return disturbed;
  }

  /**
   * When the step ends, a lagged reading changes, or a sampled variable is next read or changed.
   */
  double next() {
    return Math.min(Math.min(stepEnd, past.next()), samples.next());
  }

  double now(Schedule schedule) {
    if (!schedule.reads()) {
      return schedule.at(piece.within());
    }
    Integer count = counts.length == 0 ? null : placeOfCount.get(schedule);
    return count == null ? evaluate(schedule) : counted[count];
  }

  double evaluate(Schedule rule) {
    return rule.at(piece.moment(time), piece.within(), queues);
  }

  /** Brings the variables up to a time within the step, before anything happens then. */
  void advance(double now) {
    if (continuous.length > 0 && now > time) {
      predict(now - time);
      for (int v : continuous) {
        values[v] =
            variables[v].clamp(
                values[v] + (now - time) * (derivatives[v] + derivativesAhead[v]) / 2);
        derivatives[v] = derivativesAhead[v];
        sizes[v] = Math.max(sizes[v], Math.abs(values[v]));
      }
    }
    time = now;
  }

  /** Does what is due at {@link #next}. */
  void act() {
    if (past.next() <= time) {
      touch(past.show());
    } else if (samples.next() <= time) {
      // A sample that is due too waits for the next call, so that it sees the servers that follow.
      if (samples.change(values, v -> {})) {
        disturb();
      } else {
        samples.sample(v -> evaluate(variables[v].rule()));
      }
    }
    disturbed |= stepEnd <= time;
  }

  private void predict(double span) {
    System.arraycopy(values, 0, ahead, 0, values.length);
    for (int v : continuous) {
      ahead[v] = variables[v].clamp(values[v] + span * derivatives[v]);
    }
    for (int v : continuous) {
      derivativesAhead[v] = variables[v].derivative(values[v], later(variables[v].rule(), span));
    }
  }

  private double later(Schedule rule, double span) {
    return rule.at(piece.moment(time + span), piece.within(), future);
  }

  /** Works out the counts of servers, and says whether any has changed. */
  boolean recount() {
    boolean changed = false;
    for (int k = 0; k < counts.length; k++) {
      double count = evaluate(counts[k]);
      changed |= count != counted[k];
      counted[k] = count;
    }
    if (changed) {
      disturb();
    }
    return changed;
  }

  /** Plans the next step, and gives the clocks the rates that have changed. */
  void review(Clocks clocks) {
    RuleDependencies readers = program.readers;
    int first = readers.entries.length;
    for (int k = stale.nextSetBit(first); k >= 0; k = stale.nextSetBit(k + 1)) {
      past.note(k - first, time);
      stale.clear(k);
    }
    if (readers.moves) {
      plan();
      stale.or(readers.moving);
    }
    for (int k = stale.nextSetBit(0); k >= 0; k = stale.nextSetBit(k + 1)) {
      Program.Entry entry = readers.entries[k];
      double rate = evaluate(entry.event.rate());
      clocks.rerate(
          entry,
          entry.smooth ? HEADROOM * Math.max(rate, later(entry.event.rate(), step)) : rate,
          time);
    }
    stale.clear();
    disturbed = false;
  }

  private void plan() {
    for (int v : continuous) {
      derivatives[v] = variables[v].derivative(values[v], evaluate(variables[v].rule()));
    }
    double span = Math.max(program.problem.until(), time);
    step = Math.min(2 * step, span / ObservationTimes.CELLS);
    while (!accurate() && step > SHORTEST * span) {
      step /= 2;
    }
    stepEnd = time + step;
  }

  private boolean accurate() {
    predict(step);
    boolean accurate = true;
    for (int v : continuous) {
      accurate &=
          step * Math.abs(derivativesAhead[v] - derivatives[v]) / 2
              <= TOLERANCE * Math.max(sizes[v], Math.abs(ahead[v]));
    }
    for (int k = 0; accurate && k < counts.length; k++) {
      accurate = later(counts[k], step) == counted[k];
    }
    return accurate;
  }

  /** The state at the end of the step, if nothing happens first. */
  private final class Future implements Gauges {
    @Override
    public double read(Gauge gauge) {
      return gauge.ofQueue() ? queues.read(gauge) : ahead[gauge.index()];
    }

    @Override
    public double now(Schedule schedule) {
      return queues.now(schedule);
    }

    @Override
    public boolean trial() {
      return true;
    }
  }
}
