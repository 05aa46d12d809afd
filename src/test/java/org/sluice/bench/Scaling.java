package org.sluice.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.NetworkBuilder;
import org.sluice.Options;
import org.sluice.Run;

/** Timings in a warm process. The argument is SciPy's seconds for one solve of the chain. */
public final class Scaling {
  private Scaling() {}

  public static void main(String[] arguments) throws IOException {
    Network chain = Network.example("inhibition-chain");
    Options fluid = Fixtures.by(Method.FLUID).threads(1);
    double scipy = Double.parseDouble(arguments[0]);
    double peaks =
        Timing.median(
                7,
                () ->
                    Timing.of(
                        () -> chain.sweep(fluid.queues("q1"), "load=10:19:2000").run(row -> {})))
            / 2000;
    Timing.row(
        "| chain, warm, peak and settling time | %.0f us | odeint %.0f us | %.1f |",
        1e6 * peaks, 1e6 * scipy, scipy / peaks);
    double whole = Timing.median(1501, () -> chain.run(fluid).seconds(Method.FLUID));
    Timing.row(
        "| chain, warm, with every series | %.0f us | odeint %.0f us | %.1f |",
        1e6 * whole, 1e6 * scipy, scipy / whole);

    Options simulated = Fixtures.by(Method.SIMULATION).runs(10_000);
    double one = Timing.median(3, () -> chain.run(simulated.threads(1)).seconds(Method.SIMULATION));
    double two = Timing.median(3, () -> chain.run(simulated.threads(2)).seconds(Method.SIMULATION));
    Timing.row(
        "| simulation, two threads | %.2f s | one thread %.2f s | %.2f |", two, one, one / two);

    double few = secondsAnEvent(10);
    double many = secondsAnEvent(10_000);
    Timing.row(
        "| simulation, an event at 10,000 queues | %.0f ns | at 10 queues %.0f ns | %.2f times as"
            + " long |",
        1e9 * many, 1e9 * few, many / few);

    for (Method method : List.of(Method.FLUID, Method.MARGINAL)) {
      double small = secondsForTrace(4000, method);
      double large = secondsForTrace(40_000, method);
      Timing.row(
          "| %s, a trace of 40,000 rows | %.2f s | 4,000 rows %.2f s | %.1f times as long |",
          method, large, small, large / small);
    }
  }

  private static double secondsAnEvent(int size) {
    NetworkBuilder ring = Network.builder().set("until", 100);
    IntStream.range(0, size)
        .forEach(
            i ->
                ring.queue(
                    "q" + i,
                    queue ->
                        queue.arrivals(1).service(4 + i % 7).next("q" + (7 * i + 1) % size, 0.6)));
    Network network = ring.build();
    Options options = Fixtures.by(Method.SIMULATION).runs(30_000 / size).threads(1).queues("q0");
    return Timing.median(
        1,
        () -> {
          Run run = network.run(options);
          return run.seconds(Method.SIMULATION)
              / (double) Fixtures.at(Fixtures.json(run.json()), "methods.simulation.events");
        });
  }

  private static double secondsForTrace(int rows, Method method) throws IOException {
    Path folder = Files.createDirectories(Path.of("target/bench/trace"));
    SplittableRandom random = new SplittableRandom(1);
    Fixtures.write(
        folder,
        "t.csv",
        IntStream.range(0, rows)
            .mapToObj(k -> k + "," + random.nextInt(8) + "\n")
            .collect(Collectors.joining("", "time,count\n", "")));
    Path model =
        Fixtures.write(
            folder,
            "m.yaml",
            "{until: "
                + rows
                + ", queues: {q: {arrivals: {file: t.csv, holds: counts}, service: 6}}}");
    return Timing.median(3, () -> Timing.of(() -> Network.load(model).run(Fixtures.by(method))));
  }
}
