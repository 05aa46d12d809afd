package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.NamedSeries;
import org.sluice.internal.study.optimise.Optimisation;
import org.sluice.internal.study.optimise.Space;

/** The schedules that were chosen, and the curves that the goals are about, beside the start's. */
public record OptimumChart(Optimisation found) {
  private static final int MAX_PANELS = 6;

  public Figure figure() {
    Space space = found.space();
    Model model = found.best().run().model();
    Stream<Panel> schedules =
        IntStream.range(0, space.choices().size())
            .filter(c -> space.choices().get(c).scheduled())
            .mapToObj(
                c ->
                    panel(
                        space.choices().get(c).name(),
                        "",
                        own -> steps(space.bounds().get(c), space.of(c, own.values()))));
    Stream<NamedSeries> named =
        found.measures().stream().map(measure -> NamedSeries.behind(measure, model));
    Stream<Panel> curves =
        Stream.concat(named, Stream.of(new NamedSeries(found.best().run().name(0), "mean")))
            .distinct()
            .map(
                series ->
                    panel(
                        series.owner(),
                        series.name().replace('_', ' '),
                        own -> new double[][] {own.run().problem().times(), series.in(own.run())}));
    return new Figure(
        model.name(),
        "at the values found, and at its own",
        Stream.concat(schedules, curves).limit(MAX_PANELS).toList());
  }

  private static double[][] steps(double[] bounds, double[] values) {
    IntStream corners = IntStream.range(0, 2 * values.length);
    return new double[][] {
      corners.mapToDouble(k -> bounds[(k + 1) / 2]).toArray(),
      IntStream.range(0, 2 * values.length).mapToDouble(k -> values[k / 2]).toArray()
    };
  }

  private Panel panel(
      String subject, String quantity, Function<Optimisation.Checked, double[][]> curve) {
    List<Layer> layers = new ArrayList<>();
    if (found.start() != null) {
      double[][] own = curve.apply(found.start());
      layers.add(Layer.of("at the start", Colour.ORANGE.line(), own[0], own[1]));
    }
    double[][] best = curve.apply(found.best());
    layers.add(
        Layer.of(
            found.best().feasible() ? "best" : "nearest miss",
            Colour.BLUE.line(),
            best[0],
            best[1]));
    Analysis run = found.best().run();
    return new Panel(
        subject,
        "",
        ChartAxis.time(run.model(), run.problem().until()),
        ChartAxis.fromZero(quantity),
        layers);
  }
}
