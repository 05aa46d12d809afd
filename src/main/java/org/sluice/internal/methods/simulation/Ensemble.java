package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Cancellation;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Parallel;

/**
 * A growing number of runs of one problem. The same seed and count give the same numbers on any
 * number of threads, and however the count was reached.
 */
public final class Ensemble {
  /**
   * What simulating takes on one core, in seconds: an event, more if it moves a record, an
   * observation, and each length in it.
   */
  private static final double AN_EVENT = 5.5e-8;

  private static final double A_RECORD = 6e-8;
  private static final double AN_OBSERVATION = 3e-8;
  private static final double A_LENGTH = 8e-9;

  /** Work is counted as though this many cores shared it, however many there are. */
  private static final int NOMINAL_CORES = 2;

  private static final int RECORDED_PATHS = 8;
  private static final int RECORDED_CURVES = 400;

  private final Problem problem;
  private final Program program;
  private final int maxRuns;
  private final List<Tally> tallies = new ArrayList<>();
  private final List<PathRecorder> recorders = new ArrayList<>();
  private Batches batches;

  /** The work of runs that were thrown away to start again. */
  private double discarded;

  /** It will never have more than {@code maxRuns}. */
  public Ensemble(Problem problem, int maxRuns) {
    this.problem = problem;
    this.maxRuns = maxRuns;
    program = new Program(problem);
    int queues = problem.reported().length;
    double cells = (double) program.observations.size() * queues;
    int count = Math.min(maxRuns, Batches.count(program.observations, queues, program.moreSums()));
    int threads = Math.min(problem.settings().threads(), count);
    Memory.require(
        cells * (16.0 * count + (threads + 1) * (problem.detailed() ? 200 : 24) + 24)
            + program.moreSums() * (8.0 * count + (problem.waits() ? 300.0 * threads : 0)),
        Memory.Use.SIMULATION,
        cells);
    batches = emptyBatches();
  }

  private Batches emptyBatches() {
    return new Batches(
        program.observations, problem.reported().length, maxRuns, program.moreSums());
  }

  public int runs() {
    return batches.runs();
  }

  /** The seconds of work that the runs so far have taken. */
  public double work() {
    long events = tallies.stream().mapToLong(tally -> tally.events).sum();
    return (events * secondsAnEvent() + runs() * secondsARun()) / NOMINAL_CORES;
  }

  /** The seconds of one core that this many runs should take, before any has been made. */
  public double forecast(int runs) {
    return runs * (problem.forecast().get().events() * secondsAnEvent() + secondsARun());
  }

  private double secondsAnEvent() {
    Compiled compiled = problem.compiled();
    double scattered = program.exponential.length > EventSampler.MAX_SCANNED ? 2.5 : 1;
    boolean interpreted =
        compiled.uses(Feature.GROUPS)
            || compiled.uses(Feature.TRANSITIONS)
            || program.immediates
            || compiled.holds();
    double rules = program.readers.moves ? 2 + problem.model().variables().size() : 0.5;
    return (scattered + (interpreted ? 0.8 : 0) + (compiled.holds() ? 0.8 : 0)) * AN_EVENT
        + (program.lined.isEmpty() ? 0 : A_RECORD)
        + (problem.waits() ? A_RECORD : 0)
        + (compiled.uses(Feature.CLIENTS) ? A_RECORD : 0)
        + (program.readers.any ? A_RECORD * rules : 0);
  }

  private double secondsARun() {
    double slices = program.adders.length > 0 ? Lockstep.slices(problem) : 0;
    double edges = (double) program.bounds.length * (1 + program.varying.length);
    return (problem.times().length + 9 * slices)
            * (AN_OBSERVATION + A_LENGTH * problem.reported().length)
        + AN_OBSERVATION * (edges + program.events.size());
  }

  /**
   * Makes the first run, which says what each costs. It fails if it takes more than this many
   * seconds.
   */
  public void pilot(double seconds) {
    program.maxEvents = (long) Math.min(Long.MAX_VALUE, seconds / secondsAnEvent());
    try {
      extendTo(1);
    } finally {
      program.maxEvents = Long.MAX_VALUE;
    }
  }

  /** How many runs in all this much work pays for, going by those so far. */
  public int affordable(double seconds) {
    double usable = program.adders.length > 0 ? seconds - discarded - work() : seconds;
    return (int) Math.max(0, Math.min(maxRuns, usable / work() * runs()));
  }

  /** A count of runs, down to two significant digits. */
  public static int rounded(double runs) {
    double unit = Math.pow(10, Math.max(0, Math.floor(Math.log10(runs)) - 1));
    return (int) (Math.floor(runs / unit) * unit);
  }

  public Batches batches() {
    return batches;
  }

  /** The bound on the error of the means so far. */
  public double error() {
    return summary().error();
  }

  /** The bound on the error of the waits so far; 0 if they are not asked for. */
  public double waitError() {
    return problem.waits() ? summary().waitError() : 0;
  }

  public void extendTo(int total) {
    if (total <= runs()) {
      return;
    }
    if (program.adders.length > 0) {
      // An adder reads all the runs, so more of them means starting again.
      discarded += work();
      batches = emptyBatches();
      tallies.clear();
      recorders.clear();
    }
    int threads = Math.min(problem.settings().threads(), Math.min(batches.count(), total - runs()));
    while (tallies.size() < threads) {
      tallies.add(new Tally(program));
    }
    boolean recording =
        problem.reported().length <= Problem.MAX_DETAILED
            && (problem.detailed() || problem.compiled().remembers());
    while (recording && recorders.size() < Math.min(total, recordedPaths())) {
      recorders.add(new PathRecorder(program));
    }
    if (program.adders.length > 0) {
      new Lockstep(program, batches, tallies, this::recorderOf).run(total);
    } else {
      runApart(runs(), total, threads);
    }
    batches.setRuns(total);
  }

  /** A cycle is measured on single runs, so where there may be one, more of them are kept. */
  private int recordedPaths() {
    return PathRecorder.mayCycle(problem)
        ? Math.max(RECORDED_PATHS, RECORDED_CURVES / problem.reported().length)
        : RECORDED_PATHS;
  }

  private @Nullable PathRecorder recorderOf(int run) {
    return run < recorders.size() ? recorders.get(run) : null;
  }

  /** A batch's runs are added in order by one thread, so that its sums round the same way. */
  private void runApart(int first, int end, int threads) {
    AtomicInteger claimed = new AtomicInteger();
    int count = batches.count();
    int turns = Math.min(count, end - first);
    Parallel.map(
        threads,
        threads,
        worker -> {
          Tally tally = tallies.get(worker);
          for (int turn = claimed.getAndIncrement();
              turn < turns;
              turn = claimed.getAndIncrement()) {
            // Made afresh, since a collection may have moved the last beside another thread's.
            SamplePath path = new SamplePath(program, tally, new double[0]);
            tally.batch = batches.sumsOf((first + turn) % count);
            tally.addTotals(-1);
            for (long run = (long) first + turn; run < end; run += count) {
              Cancellation.check();
              path.begin((int) run, recorderOf((int) run));
              path.advance(problem.until(), tally);
              path.finish();
            }
            tally.addTotals(1);
            double done = first + (turn + 1.0) * (end - first) / turns;
            problem.settings().progress().accept(done / end);
          }
          return worker;
        });
  }

  public Trajectory summarise() {
    while (tallies.size() > 1) {
      tallies.get(0).add(tallies.remove(1));
    }
    return summary().trajectory();
  }

  /** The bounds read only the batches, so they need not wait for the tallies to be added up. */
  Summary summary() {
    return new Summary(program, tallies.get(0), batches, recorders);
  }
}
