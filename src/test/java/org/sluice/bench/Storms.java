package org.sluice.bench;

import java.util.stream.Stream;
import org.sluice.ClientRun;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Run;

/** The fluid against simulation, on three tiers at 3,000 requests a second through a brown-out. */
public final class Storms {
  private static final int RUNS = 24;
  private static final String TIERS =
      """
      time_unit: s
      until: 300
      queues:
        web: {servers: 200, service: 25, next: api}
        api: {servers: 120, service: 50, next: db}
        db: {servers: 40, service: '125 * (1 - 0.7 * pulse(60, 80))'}
      clients:
        app: {arrivals: 3000, to: web, timeout: 1, attempts: 3, backoff: [0.2, 0.4]CURE}
      """;

  private Storms() {}

  public static void main(String[] arguments) {
    Timing.row(
        "| Cure | `fluid` | One run | Ratio | Gap in a length | The runs' own bound | Gap in a"
            + " total |%n|---|---|---|---|---|---|---|");
    compare("None", "");
    compare("A budget", ", budget: {ratio: 0.1, burst: 20}");
    compare("Cancelling", ", cancel: true");
  }

  private static void compare(String name, String cure) {
    Network network = Network.parse(TIERS.replace("CURE", cure));
    double fluid =
        Timing.median(
            5, () -> network.run(Fixtures.by(Method.FLUID).threads(1)).seconds(Method.FLUID));
    double one =
        Timing.median(
            3,
            () ->
                network
                    .run(Fixtures.by(Method.SIMULATION).runs(1).threads(1))
                    .seconds(Method.SIMULATION));
    Run run = network.run(Fixtures.by(Method.FLUID, Method.SIMULATION).runs(RUNS));
    double lengths =
        Fixtures.error(
            network,
            queue -> run.queue(queue, Method.FLUID).mean(),
            queue -> run.queue(queue, Method.SIMULATION).mean());
    ClientRun simulated = run.client("app", Method.SIMULATION);
    double totals =
        Stream.of("attempts", "goodput")
            .mapToDouble(
                count ->
                    Math.abs(
                        run.client("app", Method.FLUID).total(count) / simulated.total(count) - 1))
            .max()
            .orElseThrow();
    double bound = (Double) Fixtures.at(Fixtures.json(run.json()), "methods.simulation.error");
    Timing.row(
        "| %s | %.2f s | %.2f s | %.1f | %.1f%% | %.1f%% | %.2f%% |",
        name, fluid, one, one / fluid, 100 * lengths, 100 * bound, 100 * totals);
  }
}
