package org.sluice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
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
    SplittableRandom random = new SplittableRandom(seed);
    int size = 2 + random.nextInt(2);
    Supplier<String> any = () -> "q" + random.nextInt(size);
    Function<List<String>, String> pick = choices -> choices.get(random.nextInt(choices.size()));
    boolean grouped = random.nextInt(4) == 0;
    StringBuilder yaml = new StringBuilder("until: 4\nqueues:\n");
    for (int i = 0; i < size; i++) {
      String feature =
          grouped && i < 2
              ? ""
              : pick.apply(
                  List.of(
                      "",
                      "",
                      "",
                      ", servers: 2",
                      ", servers: infinite",
                      ", capacity: 3",
                      ", capacity: 2, when_full: skip",
                      ", abandon: 0.7",
                      ", abandon: 0.5, on_abandon: {" + any.get() + ": 0.3}",
                      ", speed: n / (n + 1), signal_effect: speed",
                      ", speed: \"min(n, 3)\"",
                      ", floor: -2"));
      yaml.append(
          "  q"
              + i
              + ": {arrivals: "
              + random.nextInt(2, 7) / 10.0
              + ", service: "
              + random.nextInt(4, 7)
              + feature
              + (random.nextInt(3) > 0 ? ", next: {" + any.get() + ": 0.3}" : "")
              + "}\n");
    }
    yaml.append("signals:\n");
    for (int k = random.nextInt(3); k > 0; k--) {
      yaml.append(
          "  - {to: "
              + (grouped ? "q" + (size - 1) : any.get())
              + pick.apply(List.of(", rate: 0.8", ", p: 0.3, from: " + any.get()))
              + pick.apply(
                  List.of(
                      "",
                      ", batch: {1: 0.5, 3: 0.5}",
                      ", move: {" + any.get() + ": 0.6}",
                      grouped || yaml.indexOf("floor") >= 0 ? "" : ", adder: {1: 0.5, 2: 0.3}"))
              + "}\n");
    }
    if (grouped) {
      yaml.append(
          "groups: {g: {queues: [q0, q1], "
              + pick.apply(
                  List.of(
                      "servers: 1", "servers: 2, capacity: 4", "capacity: 3", "speed: 1 + n / 4"))
              + "}}\n");
    } else if (random.nextInt(3) == 0 && yaml.indexOf("skip") < 0) {
      String bag = pick.apply(List.of("{q0: 1}", "{q0: 2}", "{q0: 1, q1: 1}"));
      yaml.append(
              "transitions:\n  t: {take: "
                  + bag
                  + ", rate: 1.5, outcomes: [{p: 0.6, force: {"
                  + any.get()
                  + ": 1}, put: {q1: 1}}]}\n")
          .append(random.nextBoolean() ? "  u: {rate: 0.1, outcomes: [{put: " + bag + "}]}\n" : "");
    }
    return yaml.toString();
  }
}
