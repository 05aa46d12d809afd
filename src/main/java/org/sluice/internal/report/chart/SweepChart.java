package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * A sweep's peaks, overshoots and settling times: lines over one parameter, heat maps over more. It
 * keeps a bounded sample.
 */
public final class SweepChart {

  private static final int MAX_QUEUES = 8;

  private static final int MAX_PANELS = 9;

  /** A line of so few points has a mark at each. */
  private static final int MAX_MARKED = 12;

  /**
   * What one panel shows.
   *
   * @param shared whether every queue has the same value
   * @param verdict whether the value is a place in {@link HeatMap#ANSWERS}
   */
  private record Quantity(
      String title, boolean shared, boolean verdict, ToDoubleFunction<SweepRow> value) {}

  private final List<Quantity> quantities = new ArrayList<>();

  private final SweepJob job;
  private final int[] sizes = {1, 1};

  /** By queue, by quantity, and by the places on the first two axes. */
  private final double[][][][] values;

  public SweepChart(SweepJob job, Model model) {
    this.job = job;
    for (Measure measure : job.extras().stream().limit(MAX_PANELS).toList()) {
      String title = measure.time() ? Units.of(model).heading(measure.word()) : measure.word();
      int column = SweepJob.MEASURES.size() + quantities.size();
      quantities.add(
          measure.verdict()
              ? new Quantity(
                  title,
                  true,
                  true,
                  row ->
                      row.method().isEmpty()
                          ? Double.NaN
                          : Double.isNaN(row.measures()[column]) ? 2 : row.measures()[column])
              : column(title, column, measure.fraction(), !measure.subject().isEmpty()));
    }
    IntStream.range(0, job.structure() ? Monotonicity.VERDICTS.size() : 0)
        .mapToObj(
            k ->
                new Quantity(
                    Monotonicity.VERDICTS.get(k).replace('_', ' '),
                    true,
                    true,
                    row -> verdict(row, k)))
        .forEach(quantities::add);
    // The usual panels fill the last row. Along one parameter, the verdicts share a panel.
    long verdicts = quantities.stream().filter(Quantity::verdict).count();
    long panels = quantities.size() - (job.axes().size() == 1 ? Math.max(0, verdicts - 1) : 0);
    List<String> columns = SweepJob.MEASURES;
    Stream.of(
            column("peak", columns.indexOf("eventual_peak"), false, false),
            column("overshoot", columns.indexOf("overshoot"), true, false),
            column("settling time", columns.indexOf("eventual_settling_time"), false, false))
        .limit(panels == 0 ? 3 : (3 - panels % 3) % 3)
        .forEach(quantities::add);
    for (int axis = 0; axis < Math.min(2, job.axes().size()); axis++) {
      sizes[axis] = Math.min(job.axes().get(axis).count(), job.axes().size() == 1 ? 160 : 60);
    }
    values = new double[Math.min(MAX_QUEUES, job.queues().size())][quantities.size()][sizes[0]][];
    for (double[][][] queue : values) {
      for (double[][] measure : queue) {
        Arrays.setAll(measure, x -> Doubles.filled(sizes[1], Double.NaN));
      }
    }
  }

  private static Quantity column(String name, int column, boolean fraction, boolean shared) {
    double factor = fraction ? 100 : 1;
    return new Quantity(
        name + (fraction ? " (%)" : ""), shared, false, row -> factor * row.measures()[column]);
  }

  /** The place along an axis of the k-th value kept. */
  private int kept(int axis, int k) {
    return sizes[axis] == 1
        ? 0
        : (int) Math.round(k * (job.axes().get(axis).count() - 1.0) / (sizes[axis] - 1));
  }

  public void accept(List<SweepRow> rows) {
    int[] cell = new int[2];
    for (int axis = 0; axis < job.axes().size(); axis++) {
      int place = job.place(rows.get(0).point(), axis);
      if (axis < 2) {
        double last = Math.max(1, job.axes().get(axis).count() - 1);
        cell[axis] = (int) Math.round(place * (sizes[axis] - 1.0) / last);
      }
      if (place != (axis < 2 ? kept(axis, cell[axis]) : 0)) {
        return;
      }
    }
    for (int k = 0; k < values.length; k++) {
      for (int m = 0; m < quantities.size(); m++) {
        values[k][m][cell[0]][cell[1]] = quantities.get(m).value.applyAsDouble(rows.get(k));
      }
    }
  }

  private static double verdict(SweepRow row, int k) {
    int place = List.of("false", "true", "unknown").indexOf(row.word(k));
    return place < 0 ? Double.NaN : place;
  }

  /** Each verdict as a strip along the one parameter, the first at the top. */
  private Stream<Panel> strips() {
    int[] rows =
        IntStream.range(0, quantities.size())
            .map(m -> quantities.size() - 1 - m)
            .filter(m -> quantities.get(m).verdict)
            .toArray();
    double[][] cells = new double[sizes[0]][];
    Arrays.setAll(cells, x -> IntStream.of(rows).mapToDouble(m -> values[0][m][x][0]).toArray());
    ChartAxis names =
        ChartAxis.categories(
            "",
            IntStream.of(rows)
                .mapToObj(
                    m -> quantities.get(m).title.replaceFirst("(....).* after flip", "$1. (flip)"))
                .toList());
    return rows.length == 0
        ? Stream.empty()
        : Stream.of(
            new Panel(
                "verdicts",
                "",
                categories(0),
                names,
                List.of(),
                new HeatMap(cells, HeatMap.Scale.ANSWERS)));
  }

  public Figure figure(String name) {
    String by = job.searches() ? "by the best method at each point" : "by " + job.method();
    IntStream all = IntStream.range(0, quantities.size());
    if (job.axes().size() == 1) {
      String some =
          values.length < job.queues().size() ? "the first " + MAX_QUEUES + " queues, " : "";
      Stream<Panel> lines = all.filter(m -> !quantities.get(m).verdict).mapToObj(this::lines);
      return new Figure(name, some + by, 3, Stream.concat(strips(), lines).toList());
    }
    int own =
        IntStream.range(0, quantities.size())
            .filter(m -> !quantities.get(m).shared)
            .findFirst()
            .orElse(0);
    int k = Text.top(values.length, 1, queue -> finite(values[queue][own]).max().orElse(0))[0];
    String fixed =
        job.axes().stream()
            .skip(2)
            .map(axis -> ", at " + axis.name() + " = " + Words.number(axis.value(0)))
            .collect(Collectors.joining());
    String caption = job.queues().get(k) + fixed + ", " + by + " (blank: no value)";
    return new Figure(name, caption, 3, all.mapToObj(m -> heatMap(k, m)).toList());
  }

  private static DoubleStream finite(double[][] grid) {
    return Stream.of(grid).flatMapToDouble(DoubleStream::of).filter(Double::isFinite);
  }

  private double value(int axis, int k) {
    return job.axes().get(axis).value(kept(axis, k));
  }

  private Panel lines(int m) {
    Quantity quantity = quantities.get(m);
    List<Integer> order =
        IntStream.range(0, sizes[0])
            .boxed()
            .sorted(Comparator.comparing(k -> value(0, k)))
            .toList();
    double[] x = order.stream().mapToDouble(k -> value(0, k)).toArray();
    List<Layer> layers = new ArrayList<>();
    for (int k = 0; k < (quantity.shared ? 1 : values.length); k++) {
      Colour colour = quantity.shared ? Colour.INK : Colour.of(k);
      double[][] column = values[k][m];
      double[] y = order.stream().mapToDouble(place -> column[place][0]).toArray();
      layers.add(Layer.of(quantity.shared ? "" : job.queues().get(k), colour.line(), x, y));
      if (x.length <= MAX_MARKED) {
        layers.add(Layer.of("", colour.marks(), x, y));
      }
    }
    Axis axis = job.axes().get(0);
    AxisScale scale =
        axis.logarithmic() && x[0] > 0 ? new AxisScale.Logarithmic() : new AxisScale.Linear();
    ChartAxis across = new ChartAxis(axis.name(), x[0], x[x.length - 1], true, scale);
    return new Panel(quantity.title, "", across, ChartAxis.fromZero(""), layers);
  }

  private Panel heatMap(int k, int m) {
    HeatMap.Scale scale =
        quantities.get(m).verdict ? HeatMap.Scale.ANSWERS : HeatMap.Scale.HIGH_FROM_LOW;
    HeatMap map = finite(values[k][m]).count() > 0 ? new HeatMap(values[k][m], scale) : null;
    String caption = map == null ? "no values" : "";
    return new Panel(
        quantities.get(m).title, caption, categories(0), categories(1), List.of(), map);
  }

  private ChartAxis categories(int axis) {
    return ChartAxis.categories(
        job.axes().get(axis).name(),
        IntStream.range(0, sizes[axis]).mapToObj(k -> Words.number(value(axis, k), 3)).toList());
  }
}
