package org.sluice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.sluice.internal.format.text.YamlWriter;

/** Seeded random models. */
public final class RandomNetworks {
  private RandomNetworks() {}

  /** A stable network of single servers with loads from 0.4 to 0.85; some start with a backlog. */
  public static Network stable(long seed, int size, boolean signals, boolean moves) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] arrivals = random.doubles(size, 0.1, 1).toArray();
    double[][] routes = new double[size][size];
    List<Map<String, Object>> sent = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double left = random.nextDouble(0.6, 0.9);
      for (int k = 0; k < 2; k++) {
        int to = (i + 1 + random.nextInt(size - 1)) % size;
        double p = k == 0 ? left * random.nextDouble(0.3, 0.8) : left;
        left -= p;
        if (k == 0 || !signals || random.nextBoolean()) {
          routes[i][to] += p;
        } else {
          sent.add(YamlWriter.map("from", "q" + i, "to", "q" + to, "p", p));
          if (moves && random.nextBoolean()) {
            sent.get(sent.size() - 1)
                .put("move", Map.of("q" + random.nextInt(size), random.nextDouble(0.1, 0.4)));
          }
        }
      }
    }
    double[] flows = arrivals.clone();
    for (int sweep = 0; sweep < 200; sweep++) {
      Arrays.setAll(
          flows,
          j ->
              arrivals[j]
                  + IntStream.range(0, size).mapToDouble(i -> flows[i] * routes[i][j]).sum());
    }
    int backlog = random.nextBoolean() ? random.nextInt(size) : -1;
    NetworkBuilder builder =
        Network.builder().set("until", 100).set("signals", sent).parameter("extra", 0);
    for (int i : IntStream.range(0, size).toArray()) {
      builder.queue(
          "q" + i,
          queue -> {
            queue
                .arrivals(arrivals[i])
                .service(flows[i] / random.nextDouble(0.4, moves ? 0.6 : 0.85))
                .initial((i == backlog ? 10 : 0) + " + extra * " + random.nextInt(3));
            IntStream.range(0, size)
                .filter(j -> routes[i][j] > 0)
                .forEach(j -> queue.next("q" + j, routes[i][j]));
          });
    }
    return builder.build();
  }

  /** Two or three lightly loaded queues with a random mix of every Markov feature. */
  public static String mixed(long seed) {
    return new RandomModel(seed, List.of()).yaml();
  }

  /** The same, with general distributions, deadlines and smoothing too. */
  public static String general(long seed) {
    return new RandomModel(seed, RandomModel.BEYOND_THE_CHAIN).yaml();
  }

  /** A Markov mix that has a fluid equilibrium: its rates stay, and nothing switches. */
  public static String constant(long seed) {
    return new RandomModel(seed, List.of())
        .without("pulse|sin|step|polling|threshold|shortest|immediate|sqrt|1 / \\(|1 \\+ n")
        .yaml();
  }

  /** A mix that starts in its steady state, and has a counter. */
  public static String atRest(long seed) {
    return new RandomModel(seed, List.of()).without("polling|immediate|sqrt|adder").atRest();
  }
}
