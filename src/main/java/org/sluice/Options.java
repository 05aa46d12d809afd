package org.sluice;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.format.Observations;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Shift;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.WaitOptions;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Product;
import org.sluice.internal.study.Measure;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Words;

/**
 * How to solve. Immutable: each method returns a changed copy, and mirrors the flag of the same
 * name.
 */
public final class Options {
  private static final double MIN_ACCURACY = 1e-4;

  /** Changed only between its cloning and its publication. */
  private static final class Values implements Cloneable {
    List<Method> methods = List.of();
    double until = Double.NaN;
    int points = 201;
    List<String> queues = List.of();
    Tolerance tolerance = Tolerance.DEFAULT;
    double accuracy = Double.NaN;
    int runs;
    long seed = 1;
    int threads = Runtime.getRuntime().availableProcessors();
    double[] correction = {0.59, 0.7};
    boolean fitCorrection;
    String solver = "auto";
    Numerals.Mark decimal = Numerals.Mark.UNKNOWN;
    DateOrder dates = DateOrder.UNKNOWN;
    String timeFormat = "";
    String sheet = "";
    @Nullable Charset encoding;
    WaitOptions watch = WaitOptions.NOTHING;
    List<String> measures = List.of();
    Map<String, String> columns = Map.of();
    boolean averaged;
    List<Double> shifts = List.of();
    @Nullable Path out;
    boolean overwrite;
    DoubleConsumer progress = done -> {};

    Hints hints() {
      return new Hints(decimal, dates, timeFormat, sheet, encoding, false);
    }

    Request request() {
      return new Request(
          methods.stream().map(Method::internal).toList(),
          until,
          points,
          queues,
          new Settings(tolerance, runs, seed, threads, correction, true, watch, progress),
          fitCorrection,
          solver,
          accuracy,
          Effort.RUN);
    }

    Values copy() {
      try {
        return (Values) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** Returns the options that the command line uses without flags. */
  public static Options defaults() {
    return new Options(new Values());
  }

  /** Uses these methods. With none, Sluice chooses, and checks its answer. */
  public Options methods(Method... chosen) {
    return copy(own -> own.methods = Stream.of(chosen).distinct().toList());
  }

  /** Ends at this time, not at the model's own end. */
  public Options until(double time) {
    require(time > 0 && time < 1e100, "until", time, "above 0 and finite");
    return copy(own -> own.until = time);
  }

  /** Gives this many evenly spaced output times, from 0 to the end. */
  public Options points(int count) {
    require(count >= 2, "points", count, "2 or more");
    Failures.require(Ceiling.OUTPUT_TIMES, count);
    return copy(own -> own.points = count);
  }

  /** Also gives waits, stays and occupancy, as a model with a target or a journey does unasked. */
  public Options waits() {
    return copy(own -> own.watch = new WaitOptions(true, own.watch.every()));
  }

  /** Also gives waits, and a table of intervals of this length. */
  public Options every(double interval) {
    require(interval > 0 && interval < 1e100, "every", interval, "above 0 and finite");
    return copy(own -> own.watch = new WaitOptions(true, interval));
  }

  /**
   * Adds measures to a sweep or a sensitivity, such as service_level or checkout.peak_latency_p99.
   */
  public Options measures(String... names) {
    return copy(own -> own.measures = List.of(names));
  }

  /**
   * Says that a column of a fit's data observes an expression of series, such as {@code web.mean +
   * db.mean}. Columns that are not named so are then left out.
   */
  public Options column(String heading, String series) {
    return copy(
        own -> {
          own.columns = new LinkedHashMap<>(own.columns);
          own.columns.put(heading, series);
        });
  }

  /** Says that each row of a fit's data is the average from its time to the next row's. */
  public Options averaged() {
    return copy(own -> own.averaged = true);
  }

  /** Has {@code staff} find the cheapest shifts of these lengths, in place of any in the model. */
  public Options shifts(double... lengths) {
    DoubleStream.of(lengths)
        .forEach(
            length ->
                require(length > 0 && length < 1e100, "shifts", length, "above 0 and finite"));
    return copy(own -> own.shifts = DoubleStream.of(lengths).boxed().toList());
  }

  Observations.Layout layout() {
    return new Observations.Layout(values.columns, values.averaged);
  }

  List<Shift> shiftKinds() {
    return values.shifts.stream().map(Shift::lasting).toList();
  }

  /** Reports only these queues. */
  public Options queues(String... names) {
    return copy(own -> own.queues = List.of(names));
  }

  /** Sets the integrator's relative tolerance. */
  public Options rtol(double relative) {
    require(relative >= 1e-13 && relative <= 0.1, "rtol", relative, "from 1e-13 to 0.1");
    return copy(own -> own.tolerance = new Tolerance(relative, own.tolerance.absolute()));
  }

  /** Sets the integrator's absolute tolerance. */
  public Options atol(double absolute) {
    require(absolute >= 1e-20 && absolute <= 1, "atol", absolute, "from 1e-20 to 1");
    return copy(own -> own.tolerance = new Tolerance(own.tolerance.relative(), absolute));
  }

  /**
   * Works until the bound on the error is this fraction of each queue's peak, such as 0.01, or says
   * why it cannot be.
   */
  public Options accuracy(double fraction) {
    boolean valid = fraction >= MIN_ACCURACY && fraction <= 1;
    require(valid, "accuracy", fraction, "from 0.0001 to 1, which is 0.01% to 100%");
    return copy(own -> own.accuracy = fraction);
  }

  /** Simulates this many runs, not as many as take a second or two. */
  public Options runs(int count) {
    require(count >= 1, "runs", count, "1 or more");
    Failures.require(Ceiling.RUNS, count);
    return copy(own -> own.runs = count);
  }

  /** Seeds simulation and training. The same seed gives the same numbers on any thread count. */
  public Options seed(long value) {
    return copy(own -> own.seed = value);
  }

  /** Uses this many threads, not one for each core. */
  public Options threads(int count) {
    require(count >= 1 && count <= 1024, "threads", count, "from 1 to 1024");
    return copy(own -> own.threads = count);
  }

  /**
   * Refuses the work before it starts, if {@link Result#write} would refuse this folder after it.
   * Nothing is written until that is called.
   */
  public Options out(Path folder) {
    return copy(own -> own.out = folder);
  }

  /**
   * Lets the result replace files that Sluice did not write, or that have been edited since. A file
   * that the work reads is never replaced.
   */
  public Options overwrite() {
    return copy(own -> own.overwrite = true);
  }

  /** What work that reads these files may do to a folder. It is checked now if that is known. */
  Claim claim(Product product, Predicate<String> writes, Stream<Path> inputs) {
    Claim claim = Claim.of(product, values.overwrite).only(writes).reading(inputs);
    if (values.out != null) {
      claim.check(values.out);
    }
    return claim;
  }

  /** Sets the constants A and B of the corrected method. */
  public Options correction(double a, double b) {
    require(a >= 0 && a <= 1, "the correction's A", a, "from 0 to 1");
    require(b >= 0 && Double.isFinite(b), "the correction's B", b, "0 or more");
    return copy(
        own -> {
          own.correction = new double[] {a, b};
          own.fitCorrection = false;
        });
  }

  /** Fits the corrected method's constants to the best reference available. */
  public Options fitCorrection() {
    return copy(own -> own.fitCorrection = true);
  }

  /** Picks the steady-state solver: auto, newton, fixed-point or fourneau. */
  public Options solver(String name) {
    return copy(own -> own.solver = name.toLowerCase(Locale.ROOT));
  }

  /** Says whether a comma is the decimal mark in a data file that leaves it open. */
  public Options decimalComma(boolean comma) {
    return copy(own -> own.decimal = comma ? Numerals.Mark.COMMA : Numerals.Mark.POINT);
  }

  /** Says whether a data file's dates are day-first, month-first or year-first. */
  public Options dates(String order) {
    if (DateOrder.named(order) == DateOrder.UNKNOWN) {
      throw new InputException(
          "dates is " + Words.quote(order) + "; it must be day-first, month-first or year-first");
    }
    return copy(own -> own.dates = DateOrder.named(order));
  }

  /** Says whether the numbers in a data file's column of times are each a number, date or clock. */
  public Options timeFormat(String format) {
    if (!Hints.TIME_FORMATS.contains(format)) {
      throw new InputException(
          "time-format is " + Words.quote(format) + "; it must be number, date or clock");
    }
    return copy(own -> own.timeFormat = format);
  }

  /** Reads this sheet of a data file that is a workbook, not the first. */
  public Options sheet(String name) {
    return copy(own -> own.sheet = name);
  }

  /** Names the code page of a data file, such as windows-1250. */
  public Options encoding(String name) {
    try {
      Charset charset = TextFile.charsetNamed(name);
      return copy(own -> own.encoding = charset);
    } catch (IllegalArgumentException e) {
      throw new InputException("encoding is " + Words.quote(name) + "; " + e.getMessage());
    }
  }

  /** Tells the listener the fraction done, often, and perhaps from several threads. */
  public Options progress(DoubleConsumer listener) {
    return copy(own -> own.progress = listener);
  }

  static void require(boolean valid, String name, double value, String allowed) {
    if (!valid) {
      throw new InputException(name + " is " + Words.number(value, 8) + "; it must be " + allowed);
    }
  }

  private Options copy(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new Options(copy);
  }

  List<Measure> measures(Model model) {
    return Measure.parse(values.measures, model, request().reported(model));
  }

  Hints hints() {
    return values.hints();
  }

  Request request() {
    return values.request();
  }
}
