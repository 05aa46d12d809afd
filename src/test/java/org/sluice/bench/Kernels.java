package org.sluice.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.util.ParallelLoop;

/** JMH timings of the inner loops, on a model that bench/workloads.py wrote. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class Kernels {
  @Param("target/bench/mesh/model.yaml")
  public String model;

  private Drift drift;
  private Jacobian jacobian;
  private ShiftedSolver solver;
  private double[] means;
  private double[] out;

  @Setup
  public void load() {
    Path file = Path.of(model);
    Compiled compiled =
        new Compiled(ModelSource.read(TextFile.of(file), Folder.beside(file)).model(Map.of()));
    drift = new Drift(compiled.fluidTerms());
    jacobian = new Jacobian(drift);
    means = new SplittableRandom(1).doubles(compiled.model().size(), 0, 5).toArray();
    out = new double[means.length];
    solver = new ShiftedSolver(new Jacobian(drift).at(means), null);
  }

  @Benchmark
  public double[] drift() {
    drift.evaluate(means, out, ParallelLoop.ALONE);
    return out;
  }

  @Benchmark
  public Object jacobian() {
    return jacobian.at(means);
  }

  @Benchmark
  public boolean factorAndSolve() {
    solver.factor(1);
    Arrays.fill(out, 0);
    return solver.solve(means, out, 1e-6);
  }
}
