package org.sluice.internal.methods.simulation;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Block;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Parallel;

/**
 * An adder reads how many of all the runs are busy, so they advance side by side in short slices.
 */
record Lockstep(
    Program program,
    Batches batches,
    List<Tally> tallies,
    IntFunction<@Nullable PathRecorder> recorderOf) {
  /** Keeps a probability below 1, at which an adder's distribution does not exist. */
  private static final double SPARE_RUN = 1e-3;

  private static final int MIN_SHARED = 2000;

  /** Short against the time in which an adder's target empties or fills. */
  static int slices(Problem problem) {
    double[] rates = problem.forecast().get().rates();
    double fastest =
        problem.compiled().process().blocks(Block.BusyProbability.class).stream()
            .mapToDouble(block -> rates[block.queue()])
            .max()
            .orElse(0);
    return (int) Math.max(400, Math.min(20_000, 10 * fastest * problem.until()));
  }

  void run(int runs) {
    Problem problem = program.problem;
    Memory.require(runs * (2000.0 + 100.0 * program.events.size()), Memory.Use.ENSEMBLE, runs);
    double[] busy = new double[program.model.size()];
    SamplePath[] paths = new SamplePath[runs];
    for (int run = 0; run < runs; run++) {
      tallies.get(0).batch = batches.sumsOf(run % batches.count());
      paths[run] = new SamplePath(program, tallies.get(0), busy);
      paths[run].begin(run, recorderOf.apply(run));
    }
    int slices = slices(problem);
    int warming = (int) Math.min(slices, Math.ceil(program.warmUp / problem.until() * slices));
    double[] ends = Problem.grid(problem.until(), slices + 1);
    for (int slice = 1 - warming; slice <= slices; slice++) {
      for (int target : program.adders) {
        busy[target] =
            Stream.of(paths).filter(path -> path.lengths()[target] > 0).count()
                / (runs + SPARE_RUN);
      }
      advance(paths, slice < 0 ? program.warmUp * slice / warming : ends[slice]);
      problem.settings().progress().accept(Math.max(0, (double) slice / slices));
    }
    for (int run = 0; run < runs; run++) {
      tallies.get(0).batch = batches.sumsOf(run % batches.count());
      paths[run].advance(problem.until(), tallies.get(0));
      paths[run].finish();
    }
  }

  private void advance(SamplePath[] paths, double until) {
    int workers = tallies.size();
    Parallel.map(
        paths.length < MIN_SHARED ? 1 : workers,
        workers,
        worker -> {
          Tally tally = tallies.get(worker);
          for (int batch = worker; batch < batches.count(); batch += workers) {
            tally.batch = batches.sumsOf(batch);
            for (int run = batch; run < paths.length; run += batches.count()) {
              paths[run].advance(until, tally);
            }
          }
          return worker;
        });
  }
}
