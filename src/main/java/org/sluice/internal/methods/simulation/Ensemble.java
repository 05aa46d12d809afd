package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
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
   * What simulating takes on one core, in seconds: an event, more if it moves a record, and a look.
   */
  private static final double AN_EVENT = 5.5e-8;

  private static final double A_RECORD = 6e-8;
  private static final double A_LOOK = 3e-8;
  private static final double A_LENGTH = 8e-9;

  /** Work is counted as though this many cores shared it, however many there are. */
  private static final int NOMINAL_CORES = 2;

  private static final int WATCHED = 8;

  private final Problem problem;
  private final Program program;
  private final int mostRuns;
  private final List<Tally> tallies = new ArrayList<>();
  private final List<Watcher> watchers = new ArrayList<>();
  private Batches batches;

  /** The work of runs that were thrown away to start again. */
  private double discarded;

  /** It will never have more than {@code mostRuns}. */
  public Ensemble(Problem problem, int mostRuns) {
    this.problem = problem;
    this.mostRuns = mostRuns;
    program = new Program(problem);
    double cells = (double) program.observations.size() * problem.reported().length;
    int count =
        Math.min(
            mostRuns,
            Batches.count(program.observations, problem.reported().length, program.moreSums()));
    int threads = Math.min(problem.settings().threads(), count);
    Memory.require(
        cells * (16.0 * count + (threads + 1) * (problem.detailed() ? 200 : 24) + 24)
            + 8.0 * count * program.loopSums.size()
            + Ledger.size(program) * (8.0 * count + (problem.waits() ? 300.0 * threads : 0)),
        Memory.Use.SIMULATION,
        cells);
    batches =
        new Batches(program.observations, problem.reported().length, mostRuns, program.moreSums());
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
    double scattered = program.exponential.length > EventSampler.MAX_SCANNED ? 2.5 : 1;
    boolean interpreted =
        program.problem.compiled().uses(Feature.GROUPS)
            || program.problem.compiled().uses(Feature.TRANSITIONS)
            || program.immediates
            || program.problem.compiled().holds();
    return (scattered + (interpreted ? 0.8 : 0) + (program.problem.compiled().holds() ? 0.8 : 0))
            * AN_EVENT
        + (program.lined.isEmpty() ? 0 : A_RECORD)
        + (problem.waits() ? A_RECORD : 0)
        + (problem.compiled().uses(Feature.CLIENTS) ? A_RECORD : 0)
        + (program.readers.any
            ? A_RECORD * (program.readers.moves ? 2 + problem.model().variables().size() : 0.5)
            : 0);
  }

  private double secondsARun() {
    double looks =
        problem.times().length + (program.adders.length > 0 ? 9.0 * Lockstep.slices(problem) : 0);
    return looks * (A_LOOK + A_LENGTH * problem.reported().length)
        + A_LOOK
            * ((double) program.bounds.length * (1 + program.varying.length)
                + program.events.size());
  }

  /**
   * Makes the first run, which says what each costs. It fails if it takes more than this many
   * seconds.
   */
  public void pilot(double seconds) {
    program.mostEvents = (long) Math.min(Long.MAX_VALUE, seconds / secondsAnEvent());
    try {
      extendTo(1);
    } finally {
      program.mostEvents = Long.MAX_VALUE;
    }
  }

  /** How many runs in all this much work pays for, going by those so far. */
  public int affordable(double seconds) {
    double usable = program.adders.length > 0 ? seconds - discarded - work() : seconds;
    return (int) Math.max(0, Math.min(mostRuns, usable / work() * runs()));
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
    return new Summary(program, tallies.get(0), batches, watchers).error();
  }

  /** The bound on the error of the waits so far; 0 if they are not asked for. */
  public double waitError() {
    return problem.waits() ? new MeasuredWaits(program, tallies.get(0), batches).noise() : 0;
  }

  public void extendTo(int total) {
    if (total <= runs()) {
      return;
    }
    if (program.adders.length > 0) {
      // An adder reads all the runs, so more of them means starting again.
      discarded += work();
      batches =
          new Batches(
              program.observations, problem.reported().length, mostRuns, program.moreSums());
      tallies.clear();
      watchers.clear();
    }
    int threads = Math.min(problem.settings().threads(), Math.min(batches.count(), total - runs()));
    while (tallies.size() < threads) {
      tallies.add(new Tally(program));
    }
    boolean watching =
        problem.reported().length <= Problem.MAX_DETAILED
            && (problem.detailed() || problem.compiled().remembers());
    while (watching && watchers.size() < Math.min(total, WATCHED)) {
      watchers.add(new Watcher(program));
    }
    if (program.adders.length > 0) {
      new Lockstep(program, batches, tallies, this::watcherOf).run(total);
    } else {
      runApart(runs(), total, threads);
    }
    batches.setRuns(total);
  }

  private @Nullable Watcher watcherOf(int run) {
    return run < watchers.size() ? watchers.get(run) : null;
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
            for (long run = (long) first + turn; run < end; run += count) {
              Cancellation.check();
              path.begin((int) run, watcherOf((int) run));
              path.advance(problem.until(), tally);
              path.finish();
            }
            problem
                .settings()
                .progress()
                .accept((first + (turn + 1.0) * (end - first) / turns) / end);
          }
          return worker;
        });
  }

  public Trajectory summarise() {
    Tally all = tallies.get(0);
    while (tallies.size() > 1) {
      all.add(tallies.remove(1));
    }
    return new Summary(program, all, batches, watchers).trajectory();
  }
}
