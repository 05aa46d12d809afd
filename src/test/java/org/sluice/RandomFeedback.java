package org.sluice;

import java.util.SplittableRandom;

/** Writes one small random model with clients, variables or rules, among the other features. */
final class RandomFeedback {
  private final SplittableRandom random;
  private final int seed;

  RandomFeedback(int seed) {
    random = new SplittableRandom(17_000 + seed);
    this.seed = seed;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Rates and routings that read the lengths, which the chain takes. */
  String markovian() {
    return "until: 4\nqueues:\n"
        + "  q0: {arrivals: '"
        + pick(
            "2 / (n + 1)",
            "if(length(q1) < 2, 1.5, 0.2)",
            "max(0, 2 - waiting(q0) - length(q1) / 2) * (1 + pulse(1, 2))")
        + "', service: "
        + pick("2", "'1 + length(q1)'")
        + pick("", ", servers: 2", ", capacity: 3, on_drop: q1", ", abandon: 0.5")
        + ", next: "
        + pick(
            "q1",
            "{q1: '1 / (1 + length(q1))'}",
            "{q1: 'length(q1) <= 1', q0: '0.3 * (length(q1) > 1)'}")
        + "}\n"
        + "  q1: {arrivals: 0.3, service: '"
        + pick("2", "1 + floor(length(q1) / 2)", "3 - busy_servers(q0)")
        + "'"
        + pick("", ", initial: 2", ", capacity: 3, when_full: block")
        + "}\n"
        + pick("", "", "signals: [{to: q1, rate: 'min(2, length(q0))'}]\n");
  }

  private String clients(String to, double rate, String unit) {
    String retries =
        pick(
            "",
            ", attempts: 2",
            ", attempts: 3, backoff: [0.1 * U, {uniform: [0, U]}]",
            ", attempts: infinite, backoff: 0.3 * U",
            ", attempts: 4, budget: {ratio: 0.2, burst: 2}");
    return ("clients: {app: {arrivals: '"
            + rate
            + pick("", " * (1 + pulse(1, 1.5) / 4)")
            + "', to: "
            + to
            + ", timeout: "
            + pick("0.4", "0.9")
            + " * U"
            + retries
            + (seed % 2 == 0 ? ", cancel: true" : "")
            + "}}\n")
        .replace("U", unit);
  }

  /** A model in which customers are held, with a client and a variable added. */
  String held() {
    String base = new RandomHolding(200 + seed, false).yaml();
    String variable =
        pick(
            "{initial: 1, rate: 'length(q0) - v', min: 0, max: 3}",
            "{initial: 2, every: 0.7, delay: 0.4, set: 'waiting(q0)', min: 0, max: 3}");
    return base.replace("service: 3", "service: 2 + v")
            .replace("servers: 2", base.contains("share") ? "servers: 2" : "servers: 1 + v")
        + clients(
            base.contains("split:") ? "split" : base.contains("door:") ? "door" : "q0", 0.8, "1")
        + "variables: {v: "
        + variable
        + "}\n";
  }

  /** A service of some size through a brown-out, which the fluid takes and is meant for. */
  String large() {
    return "until: 12\nqueues:\n"
        + "  web: {servers: "
        + pick("30", "infinite", "20 + v")
        + ", "
        + pick("service: 20", "service_time: {gamma: {mean: 0.05, cv: 0.5}}")
        + ", next: "
        + pick("db", "{db: 0.8}", "{db: '1 / (1 + length(db) / 3000)'}", "{db: 0.8, web: 0.1}")
        + "}\n"
        + "  db: {servers: 5, service: '80 * (1 - 0.8 * pulse(2, 5))'"
        + pick("", "", ", capacity: 150", ", abandon: 0.5", ", arrivals: 40")
        + "}\n"
        + clients("web", 220, "1")
        + "variables: {v: "
        + pick(
            "{initial: 0, rate: '(length(db) / 20 - v) / 2', max: 30}",
            "{initial: 0, every: 1, delay: 0.45, set: 'length(db) / 20', max: 30}")
        + "}\n";
  }

  /** Either kind of small model, with a rule that reads the past. */
  String lagged() {
    String lag = pick("0.15", "0.6", "1.5");
    String rate =
        pick(
            "2 / (1 + length(q1, L))",
            "if(waiting(q0, L) < 1, 1.5, 0.3)",
            "1 + tanh(length(q1, L) - length(q0, L) / 2)",
            "0.3 + mod(t, 2) * atan(busy_servers(q1, L))");
    return (seed % 3 == 2 ? held() : markovian())
        .replaceFirst(
            "q0: \\{(arrivals: ('[^']*'|[^,}]*), )?",
            "q0: {arrivals: '" + rate.replace("L", lag) + "', ");
  }
}
