package org.sluice.bench;

import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.lines.SeriesLines;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.RandomNetworks;
import org.sluice.Run;

/** Each method's error against a long simulation, and a work-precision chart of the chain. */
public final class MethodErrors {
  private static final List<Method> APPROXIMATE =
      List.of(Method.FLUID, Method.CORRECTED, Method.MOMENTS, Method.MARGINAL, Method.PAIR);
  private static final int NETWORKS = 24;
  private static final int LONG = 200_000;

  private MethodErrors() {}

  public static void main(String[] arguments) throws IOException {
    workAndPrecision(arguments[0]);
    randomNetworks();
  }

  private static double error(Network network, Run found, Run truth) {
    return Fixtures.error(
        network, name -> found.queue(name).mean(), name -> truth.queue(name).mean());
  }

  private static void randomNetworks() {
    Map<Method, double[]> errors = new EnumMap<>(Method.class);
    Map<Method, double[]> seconds = new EnumMap<>(Method.class);
    for (int seed = 0; seed < NETWORKS; seed++) {
      Network network = RandomNetworks.stable(seed, 3 + seed % 6, seed / 6 % 2 == 1, false);
      Run truth = network.run(Fixtures.by(Method.SIMULATION).runs(LONG).seed(99));
      for (Method method :
          Stream.concat(APPROXIMATE.stream(), Stream.of(Method.SIMULATION)).toList()) {
        Run run = network.run(Fixtures.by(method).runs(LONG / 10));
        errors.computeIfAbsent(method, key -> new double[NETWORKS])[seed] =
            error(network, run, truth);
        seconds.computeIfAbsent(method, key -> new double[NETWORKS])[seed] = run.seconds(method);
      }
    }
    Timing.row(
        "%n%d random networks, against %d runs; simulation is of %d", NETWORKS, LONG, LONG / 10);
    Timing.row("| Method | Median error | Worst error | Median seconds |%n|---|---|---|---|");
    errors.forEach(
        (method, found) ->
            Timing.row(
                "| %s | %.2f%% | %.2f%% | %.4f |",
                method,
                100 * Timing.median(found),
                100 * DoubleStream.of(found).max().orElseThrow(),
                Timing.median(seconds.get(method))));
  }

  private static void workAndPrecision(String picture) throws IOException {
    Network chain = Network.example("inhibition-chain");
    Run truth = chain.run(Fixtures.by(Method.SIMULATION).runs(2 * LONG).seed(99));
    XYChart chart =
        new XYChartBuilder()
            .width(800)
            .height(450)
            .title("Inhibition chain: error against time, one thread")
            .xAxisTitle("milliseconds")
            .yAxisTitle("error (%)")
            .build();
    chart
        .getStyler()
        .setXAxisLogarithmic(true)
        .setYAxisLogarithmic(true)
        .setChartBackgroundColor(Color.WHITE)
        .setMarkerSize(11);
    chart.getStyler().setYAxisMin(1.0).setYAxisMax(100.0);
    double[] runs = {300, 1000, 3000, 10_000, 30_000};
    double[] times = new double[runs.length];
    double[] errors = new double[runs.length];
    for (int k = 0; k < runs.length; k++) {
      Options options = Fixtures.by(Method.SIMULATION).runs((int) runs[k]).threads(1);
      List<Run> tries =
          LongStream.range(0, 5).mapToObj(seed -> chain.run(options.seed(seed))).toList();
      times[k] =
          1000
              * Timing.median(
                  tries.stream().mapToDouble(run -> run.seconds(Method.SIMULATION)).toArray());
      errors[k] =
          100 * tries.stream().mapToDouble(run -> error(chain, run, truth)).average().orElseThrow();
    }
    chart.addSeries("simulation, 300 to 30,000 runs", times, errors);
    // Sampling error falls as the square root of the time, so error^2 * time is one constant.
    double constant =
        Timing.median(
            IntStream.range(0, runs.length)
                .mapToDouble(k -> errors[k] * errors[k] * times[k])
                .toArray());
    Timing.row(
        "| Method | Error | Milliseconds | Simulation to the same error | Ratio"
            + " |%n|---|---|---|---|---|");
    for (Method method : APPROXIMATE) {
      Options options = Fixtures.by(method).threads(1);
      double time =
          1000
              * Timing.median(
                  method == Method.PAIR ? 3 : 51, () -> chain.run(options).seconds(method));
      double error = 100 * error(chain, chain.run(options), truth);
      Timing.row(
          "| %s | %.2f%% | %.1f | %.1f ms | %.1f |",
          method, error, time, constant / error / error, constant / error / error / time);
      chart
          .addSeries(
              method.name().toLowerCase(Locale.ROOT), new double[] {time}, new double[] {error})
          .setLineStyle(SeriesLines.NONE);
    }
    ImageIO.write(org.knowm.xchart.BitmapEncoder.getBufferedImage(chart), "png", new File(picture));
  }
}
