package org.sluice;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes one small random model. In its fragments, QUEUE stands for any queue, and OTHER for the
 * next one.
 */
final class RandomModel {
  static final List<String> BEYOND_THE_CHAIN =
      List.of(
          "service_time: {gamma: {mean: 0.2, cv: 0.5}}",
          "service_time: {deterministic: 0.17}",
          "service_time: {lognormal: {mean: 0.2, cv: 1.3}}",
          "interarrival_time: {uniform: [0.5, 2]}",
          "deadline: 0.3, late: {QUEUE: 0.3}",
          "patience: {uniform: [0.1, 1.5]}",
          "servers: {steps: {0: 2, 1.3: 1}}, shift_end: finish",
          "smoothing: 0",
          "smoothing: 0.5");

  private static final List<String> ARRIVALS =
      List.of(
          "0.2",
          "0.4",
          "0.6",
          "0.3 + 1.5 * pulse(1, 1.7)",
          "0.5 + 0.4 * sin(3 * t)",
          "{steps: {0: 0.8, 0.7: 0.1}, repeat: 1.5}");
  private static final List<String> SERVICES =
      List.of("4", "5", "6", "5 * (1 - 0.8 * pulse(2, 2.5))");
  private static final List<String> SERVERS =
      List.of("servers: 2", "servers: infinite", "servers: {steps: {0: 1, 1.3: 0, 1.8: 2}}");
  private static final List<String> ROOMS =
      List.of(
          "capacity: 3",
          "capacity: 2, when_full: skip",
          "capacity: 1, on_drop: {OTHER: 0.7}",
          "balk: 'min(1, max(0, n / 3))'",
          "balk: '0.3', capacity: 2, on_drop: OTHER");
  private static final List<String> PATIENCE =
      List.of("abandon: 0.7", "abandon: 0.5, on_abandon: {QUEUE: 0.3}");
  private static final List<String> SPEEDS =
      List.of(
          "speed: \"min(1, 0.25 + n / 4)\", signal_effect: speed",
          "speed: \"min(n, 3)\"",
          "speed: 1.5",
          "speed: 2 / sqrt(n)");
  private static final List<String> RULES =
      List.of(
          "random: {q0: 0.5, q1: 0.3}",
          "polling: {q0: 0.6, q1: 0.9}",
          "threshold: {first: q0, below: 1, else: q1}",
          "shortest: [q0, q1]");
  private static final List<String> GROUPS =
      List.of(
          "servers: 1",
          "servers: 2, capacity: 4",
          "capacity: 3",
          "speed: 1 + n / 4",
          "speed: 1 / (1 + n / 8)");

  private final SplittableRandom random;
  private final List<String> extras;
  private final int size;
  private final boolean grouped;
  private final StringBuilder yaml = new StringBuilder("until: 4\nqueues:\n");

  private Pattern unwanted = Pattern.compile("(?!)");

  RandomModel(long seed, List<String> extras) {
    random = new SplittableRandom(seed);
    this.extras = extras;
    size = 2 + random.nextInt(2);
    grouped = random.nextInt(5) == 0;
  }

  /** Leaves out every fragment that matches. */
  RandomModel without(String regex) {
    unwanted = Pattern.compile(regex);
    return this;
  }

  private String pick(List<String> all) {
    List<String> choices = all.stream().filter(choice -> !unwanted.matcher(choice).find()).toList();
    return choices.get(random.nextInt(choices.size())).replace("QUEUE", "q" + random.nextInt(size));
  }

  private void sometimes(int oneIn, List<String> choices, List<String> keys) {
    if (random.nextInt(oneIn) == 0) {
      keys.add(pick(choices));
    }
  }

  private boolean has(String... words) {
    return Stream.of(words).anyMatch(word -> yaml.indexOf(word) >= 0);
  }

  String yaml() {
    IntStream.range(0, size).forEach(this::queue);
    yaml.append("signals:\n");
    for (int k = random.nextInt(3); k > 0; k--) {
      signal();
    }
    if (grouped && has("signal_effect")) {
      yaml.append("  - {to: q1, rate: 0.5, batch: {1: 0.5, 2: 0.5}}\n");
    }
    if (random.nextInt(3) == 0) {
      yaml.append(
          "dispatchers: {door: {arrivals: " + quoted(pick(ARRIVALS)) + ", " + pick(RULES) + "}}\n");
    }
    if (grouped) {
      yaml.append("groups: {g: {queues: [q0, q1], " + pick(GROUPS) + "}}\n");
    }
    if (random.nextInt(3) == 0 && !has("skip", "balk", "on_drop")) {
      transitions();
    }
    return yaml.toString();
  }

  /** The same, begun at rest, with a stock that only fills. */
  String atRest() {
    return "start: steady\n"
        + yaml()
            .replace(
                "queues:\n",
"""
queues:
  counted: {initial: 1}
  feeder: {arrivals: 0.5, service: 3, next: {counted: 0.5, q0: 0.3}}
""");
  }

  private static String quoted(String value) {
    return value.startsWith("{") ? value : "'" + value + "'";
  }

  private void queue(int i) {
    List<String> keys = new ArrayList<>();
    if (!extras.isEmpty() && (i == 0 || random.nextBoolean())) {
      keys.add(pick(extras));
    }
    if (grouped && i < 2) {
      keys.removeIf(key -> key.contains("patience") || key.contains("shift_end"));
    }
    if (!keys.toString().contains("interarrival_time")) {
      keys.add("arrivals: " + quoted(pick(ARRIVALS)));
    }
    if (!keys.toString().contains("service_time")) {
      keys.add("service: " + quoted(pick(SERVICES)));
    }
    if (!grouped || i == 2) {
      if (!keys.toString().contains("shift_end")) {
        sometimes(3, SERVERS, keys);
      }
      if (!keys.toString().contains("patience")) {
        sometimes(4, PATIENCE, keys);
      }
      sometimes(5, SPEEDS, keys);
      sometimes(8, List.of("floor: -2"), keys);
    }
    if (grouped && i < 2) {
      sometimes(2, List.of("signal_effect: speed"), keys);
    }
    sometimes(3, ROOMS, keys);
    sometimes(4, List.of("initial: 1"), keys);
    if (random.nextInt(3) > 0) {
      keys.add(pick(List.of("next: {QUEUE: 0.3}")));
    }
    yaml.append(
        "  q" + i + ": {" + String.join(", ", keys).replace("OTHER", "q" + (i + 1) % size) + "}\n");
  }

  private void signal() {
    // An adder's draw has no mean while its target is surely busy.
    boolean adds = !grouped && !has("floor", "initial");
    yaml.append(
        "  - {"
            + pick(List.of("to: QUEUE"))
            + pick(List.of(", rate: 0.8", ", rate: step(2)", ", p: 0.3, from: QUEUE"))
            + pick(
                List.of(
                    "",
                    ", batch: {1: 0.5, 3: 0.5}",
                    ", move: {QUEUE: 0.6}",
                    adds ? ", adder: {1: 0.5, 2: 0.3}" : ""))
            + "}\n");
  }

  private void transitions() {
    String bag = pick(List.of("{q0: 1}", "{q0: 2}", "{q0: 1, q1: 1}"));
    yaml.append(
        "transitions:\n  t: {take: "
            + bag
            + ", rate: "
            + pick(List.of("1.5", "1.5", "immediate"))
            + pick(List.of(", outcomes: [{p: 0.6, force: {QUEUE: 1}, put: {q1: 1}}]}\n")));
    if (random.nextBoolean()) {
      yaml.append("  u: {rate: 0.1, outcomes: [{put: " + bag + "}]}\n");
    }
  }
}
