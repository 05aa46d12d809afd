package org.sluice.spark;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.sluice.error.SolverException;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.study.sweep.Wave;

/**
 * Solves a sweep in waves of tasks, so that the driver holds one wave and an interruption loses
 * one.
 */
public final class SparkRunner implements SweepJob.Runner {
  @Override
  public void run(SweepJob job, long first, int threads, Consumer<List<SweepJob.Outcome>> sink) {
    try {
      solve(job, first, sink);
    } catch (SparkException e) {
      // The lines after the first are an executor's stack trace.
      String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      SolverException failure = new SolverException("Spark failed: " + reason);
      failure.initCause(e);
      throw failure;
    }
  }

  /** Scala throws the checked exception without declaring it. */
  private static void solve(SweepJob job, long first, Consumer<List<SweepJob.Outcome>> sink)
      throws SparkException {
    // Kryo, which many clusters choose, cannot rebuild records or immutable lists.
    SparkConf configuration =
        new SparkConf()
            .setIfMissing("spark.app.name", "sluice sweep")
            .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    try (JavaSparkContext spark = new JavaSparkContext(configuration)) {
      Broadcast<Shipment> shipment = spark.broadcast(new Shipment(job));
      long end = job.points();
      boolean cheap = job.by(MethodId.FLUID);
      for (long next = first; next < end; ) {
        // Executors come and go.
        Wave wave = Wave.of(spark.defaultParallelism(), job.queues().size(), cheap);
        long batch = wave.points();
        List<Long> starts =
            LongStream.iterate(next, start -> start < end, start -> start + batch)
                .limit(wave.tasks())
                .boxed()
                .toList();
        spark
            .parallelize(starts, starts.size())
            .flatMap(
                start ->
                    shipment.value().open().solve(start, Math.min(end, start + batch)).iterator())
            .collect()
            .forEach(sink);
        next += batch * starts.size();
      }
    }
  }
}
