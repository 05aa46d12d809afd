package org.sluice.internal.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** Two days of made-up traffic on a line of four routers, for the traffic-matrix example. */
public final class SyntheticTraffic {
  private static final int ROUTERS = 4;
  private static final int ROWS_A_DAY = 288;

  private SyntheticTraffic() {}

  /** The files by name. Each flow follows its own daily wave, with 5% noise. */
  public static Map<String, String> files() {
    List<int[]> flows =
        IntStream.range(0, ROUTERS * ROUTERS)
            .mapToObj(k -> new int[] {k / ROUTERS, k % ROUTERS})
            .filter(ends -> ends[0] != ends[1])
            .toList();
    String header =
        flows.stream().map(ends -> "r" + ends[0] + "_r" + ends[1]).collect(Collectors.joining(","));
    StringBuilder routing = new StringBuilder("link," + header + "\n");
    List<int[]> links = flows.stream().filter(ends -> Math.abs(ends[0] - ends[1]) == 1).toList();
    List<double[]> crossings = new ArrayList<>();
    for (int[] link : links) {
      double[] crossed = flows.stream().mapToDouble(ends -> crosses(ends, link) ? 1 : 0).toArray();
      crossings.add(crossed);
      routing.append(name(link)).append(',').append(line(DoubleStream.of(crossed)));
    }
    StringBuilder loads =
        new StringBuilder(
            links.stream().map(SyntheticTraffic::name).collect(Collectors.joining(",", "", "\n")));
    SplittableRandom random = new SplittableRandom(1);
    double[] sizes = random.doubles(flows.size(), 20, 200).toArray();
    StringBuilder rows = new StringBuilder(header + "\n");
    for (int row = 0; row < 2 * ROWS_A_DAY; row++) {
      double day = 2 * Math.PI * row / ROWS_A_DAY;
      double[] traffic = new double[sizes.length];
      for (int k = 0; k < sizes.length; k++) {
        double wave = 1 + 0.6 * Math.sin(day + 0.5 * flows.get(k)[0]);
        traffic[k] = sizes[k] * wave * random.nextDouble(0.95, 1.05);
      }
      rows.append(line(DoubleStream.of(traffic)));
      loads.append(line(crossings.stream().mapToDouble(own -> Doubles.dot(own, traffic))));
    }
    return new TreeMap<>(
        Map.of("flows.csv", "" + rows, "links.csv", "" + loads, "routing.csv", "" + routing));
  }

  private static boolean crosses(int[] flow, int[] link) {
    int way = link[1] - link[0];
    return way * flow[0] <= way * link[0] && way * link[1] <= way * flow[1];
  }

  private static String name(int[] link) {
    return "link_" + link[0] + "_" + link[1];
  }

  private static String line(DoubleStream values) {
    return values.mapToObj(Words::number).collect(Collectors.joining(",", "", "\n"));
  }
}
