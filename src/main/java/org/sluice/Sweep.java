package org.sluice;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.plan.Request;
import org.sluice.internal.report.SweepReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.SweepJournal;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.result.SweepPlan;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;

/**
 * A grid of parameter values to solve a network at. Rows are handed over in order, and not kept.
 */
public final class Sweep {
  private final Claim claim;
  private final SweepJob job;
  private final Compiled base;
  private final Request asked;
  private final SweepJob.Runner runner;

  Sweep(Claim claim, SweepJob job, Compiled base, Request asked, SweepJob.Runner runner) {
    this.claim = claim;
    this.job = job;
    this.base = base;
    this.asked = asked;
    this.runner = runner;
  }

  /** One queue at one point. */
  public static final class Row {
    private final SweepJob job;
    private final SweepRow row;

    private Row(SweepJob job, SweepRow row) {
      this.job = job;
      this.row = row;
    }

    /** Returns the value of a varied parameter. */
    public double parameter(String name) {
      return job.value(row.point(), Result.indexOf(name, job.axes(), Axis::name, "parameter"));
    }

    /** Returns the queue's name. */
    public String queue() {
      return row.queue();
    }

    /**
     * Returns peak, peak_time, final, steady, overshoot, settling_time, eventual_peak,
     * eventual_peak_time, eventual_settling_time, error, or one of the further measures.
     */
    public OptionalDouble measure(String name) {
      return Result.optional(row.measures()[Result.indexOf(name, job.measures(), "measure")]);
    }

    /**
     * Returns ok, saturated, oscillating, cut_off, unsettled, or "invalid: " or "failed: " and the
     * reason.
     */
    public String status() {
      return row.status();
    }

    /** Returns the method that gave the row, unless its point has no measures. */
    public Optional<Method> method() {
      return Optional.of(row.method()).filter(word -> !word.isEmpty()).map(Method::named);
    }

    /** Returns the verdict, if it was asked for and could be proved. */
    public Optional<Boolean> cooperative() {
      return verdict("cooperative");
    }

    /**
     * Returns one of the {@link Structure#VERDICTS}, if they were asked for and it is proved either
     * way.
     */
    public Optional<Boolean> verdict(String name) {
      return Optional.ofNullable(
          row.verdict(
              Structure.VERDICTS.indexOf(
                  Result.named(name, Structure.VERDICTS, own -> own, "verdict"))));
    }
  }

  /** What is kept of a finished sweep: its counts, first rows and chart. */
  public static final class Summary extends Result {
    private final SweepReport report;

    private Summary(Claim claim, SweepReport report) {
      super(claim, report);
      this.report = report;
    }

    /** Returns the accuracy of the worst row. */
    public ErrorBound accuracy() {
      return new ErrorBound(report.accuracy());
    }

    /** Draws lines over one parameter, or heat maps over two. */
    public BufferedImage chart() {
      return report.figure().image();
    }
  }

  /** Returns this sweep with the cooperativity verdict at each point. */
  public Sweep withStructure() {
    SweepJob proving =
        new SweepJob(job.parametric(), job.request(), job.axes(), job.queues(), true, job.extras());
    return new Sweep(claim, proving, base, asked, runner);
  }

  /**
   * Returns this sweep, to be run on Apache Spark. That needs the Spark build, under spark-submit.
   */
  public Sweep onSpark() {
    // Javadoc 17 fails on a module descriptor that `uses` a nested type.
    Sweep.class.getModule().addUses(SweepJob.Runner.class);
    Optional<SweepJob.Runner> spark =
        java.util.ServiceLoader.load(SweepJob.Runner.class, Sweep.class.getClassLoader())
            .findFirst();
    if (spark.isPresent()) {
      return new Sweep(claim, job, base, asked, spark.get());
    }
    throw new InputException(
        "this build has no Spark; build with `mvn -Pspark package`, and start"
            + " target/sluice-spark.jar with spark-submit");
  }

  /** Solves every point. */
  public Summary run(Consumer<Row> rows) {
    return run(null, rows);
  }

  /**
   * Solves every point into sweep.csv in this folder, unless it is null. It resumes an interrupted
   * sweep there.
   */
  public Summary run(@Nullable Path folder, Consumer<Row> rows) {
    SweepPlan plan = plan(folder);
    SweepReport report = new SweepReport(plan);
    solve(plan, folder, report, row -> rows.accept(new Row(plan.job(), row)));
    return summary(report, folder);
  }

  /**
   * Solves every point, streaming a JSON document with every row, and into the folder unless it is
   * null.
   */
  public Summary runToJson(@Nullable Path folder, OutputStream stream) {
    SweepPlan plan = plan(folder);
    SweepReport report = new SweepReport(plan);
    Json.write(
        stream,
        out -> {
          out.array(
              "rows",
              () -> solve(plan, folder, report, row -> out.object(() -> report.row(out, row))));
          report.json(out);
          out.put("warnings", report.notes().warnings());
        });
    return summary(report, folder);
  }

  private SweepPlan plan(@Nullable Path folder) {
    if (folder != null) {
      claim.only(SweepJournal.WHOLE::equals).check(folder);
    }
    return SweepPlan.of(job, base, asked, own -> folder != null && SweepJournal.holds(folder, own));
  }

  /** Solves every point that is not yet in the folder, and passes on all rows in order. */
  private void solve(
      SweepPlan plan, @Nullable Path folder, SweepReport report, Consumer<SweepRow> listener) {
    SweepJob planned = plan.job();
    FaultWording faults = Failures.wording(base);
    int threads = asked.settings().threads();
    long points = planned.points();
    Consumer<List<SweepRow>> sink =
        rows -> {
          report.accept(rows);
          rows.forEach(listener);
          asked.settings().progress().accept((rows.get(0).point() + 1.0) / points);
        };
    if (folder == null) {
      runner.run(planned, 0, threads, point -> sink.accept(SweepRow.all(plan, point, faults)));
      return;
    }
    try (SweepJournal journal = new SweepJournal(planned, folder)) {
      long done = journal.resume(sink, report::warn);
      Consumer<List<SweepRow>> stored = ((Consumer<List<SweepRow>>) journal::append).andThen(sink);
      runner.run(planned, done, threads, point -> stored.accept(SweepRow.all(plan, point, faults)));
      journal.finish(claim);
    } catch (IOException e) {
      throw Output.unwritable(folder, e);
    }
  }

  /** The summary is made from the rows, so writing it beside them does not make them stale. */
  private Summary summary(SweepReport report, @Nullable Path folder) {
    return new Summary(
        claim.reading(Stream.ofNullable(folder).map(own -> own.resolve(SweepJournal.WHOLE))),
        report);
  }
}
