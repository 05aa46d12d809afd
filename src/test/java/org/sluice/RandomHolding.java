package org.sluice;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Writes one small random model in which customers share servers, block, wait at an entrance or
 * fork, among the other features.
 */
final class RandomHolding {
  private static final List<String> QUEUES = List.of("q0", "q1", "q2");

  private final SplittableRandom random;
  private final int seed;
  private final boolean markovian;
  private final List<String> targets = new ArrayList<>(QUEUES);

  RandomHolding(int seed, boolean markovian) {
    random = new SplittableRandom(9000 + seed);
    this.seed = seed;
    this.markovian = markovian;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }

  /** Each of the first seeds has one kind for sure, and any other by chance. */
  private boolean has(int kind) {
    return seed % 6 == kind || oneIn(5);
  }

  String yaml() {
    String staff =
        has(0) ? pick("fcfs", "priority", "preemptive") : has(5) ? pick("weights", "share") : "";
    boolean blocks = has(1);
    boolean limit = has(2);
    boolean fork = has(3);
    // Tasks in every order at an entrance are too many states for the chain.
    if (markovian && limit && fork) {
      limit = seed % 6 == 2;
      fork = !limit;
    }
    boolean dispatches = has(4);
    StringBuilder rest = new StringBuilder();
    if (dispatches) {
      targets.add("door");
    }
    List<String> groups = new ArrayList<>();
    if (!staff.isEmpty()) {
      groups.add(
          "staff: {queues: "
              + (staff.startsWith("pr") && oneIn(4) ? "[[q0, q1]]" : "[q0, q1]")
              + ", "
              + staff(staff)
              + "}");
    }
    if (limit) {
      groups.add(
          "gate: {queues: "
              + (blocks
                  ? pick("[q0, q1]", "[q0]", "[q0, q1, q2]")
                  : pick("[q0, q2]", "[q1, q2]", "[q2]"))
              + ", limit: "
              + pick("2", "3")
              + "}");
    }
    if (blocks && oneIn(4)) {
      groups.add("room: {queues: [q1, q2], capacity: 3}");
    }
    if (!groups.isEmpty()) {
      rest.append("groups: {" + String.join(", ", groups) + "}\n");
    }
    if (dispatches) {
      rest.append(
          "dispatchers: {door: {"
              + (markovian ? pick("", "arrivals: 0.2, ") : "interarrival_time: {uniform: [1, 3]}, ")
              + pick(
                  "random: {q1: 0.5, q2: 0.3}",
                  "polling: {q1: 0.6, q2: 0.9}",
                  "threshold: {first: q1, below: 1, else: q2}",
                  "shortest: [q1, q2]")
              + "}}\n");
    }
    if (fork) {
      rest.append(
          "forks: {split: {arrivals: 0.25, branches: "
              + pick("[q1, q2]", "[q2, q2]", "[q1, " + targets.get(targets.size() - 1) + "]")
              + pick("", ", next: {q1: 0.5}")
              + "}}\n");
    }
    if (oneIn(3) || staff.equals("share")) {
      rest.append(
          "signals: [{to: q1, rate: 0.8"
              + pick("", "", ", move: {q2: 0.6}", ", batch: 2")
              + "}]\n");
    }
    if (!limit && oneIn(4)) {
      rest.append(
          "transitions: {t: {take: q0, rate: 1, outcomes: [{force: q2, put: q1, else: q2}]}}\n");
    }
    StringBuilder yaml = new StringBuilder("until: 4\nqueues:\n");
    for (int i = 0; i < QUEUES.size(); i++) {
      List<String> keys = keys(i, i < 2 ? staff : "");
      if (i == 2 && blocks) {
        keys.add("capacity: " + pick("1", "2") + ", when_full: block");
      }
      // The chain lists each task and each order of arrival, so there it needs short queues.
      else if (markovian && (fork || staff.equals("fcfs") || rest.indexOf("[[") >= 0)) {
        keys.add("capacity: 2");
      } else if (oneIn(4) && !rest.toString().contains("transitions")) {
        keys.add(
            pick(
                "capacity: 2",
                "capacity: 2, when_full: skip",
                "balk: 'min(1, n / 3)'",
                "capacity: 1, on_drop: {q" + (i + 1) % 3 + ": 0.7}"));
      }
      String onward =
          i == 0 ? (dispatches ? "door" : pick("q1", "q2")) : i == 1 ? "q2" : pick("q1", "q2");
      keys.add(
          "next: {"
              + onward
              + ": "
              + (i == 2 ? "0.2" : "0.6")
              + (i == 0 && fork && oneIn(2) ? ", split: 0.2" : "")
              + "}");
      yaml.append("  q" + i + ": {" + String.join(", ", keys) + "}\n");
    }
    return yaml.append(rest).toString();
  }

  private String staff(String kind) {
    String servers = "servers: " + pick("1", "2", "{steps: {0: 2, 1.3: 1, 2.2: 3}}");
    return switch (kind) {
      case "weights" -> servers + ", weights: {q0: 3}";
      case "share" -> servers;
      default ->
          servers
              + ", order: "
              + kind
              + pick(
                  "", "", ", capacity: 4", kind.equals("preemptive") ? "" : ", shift_end: finish");
    };
  }

  private List<String> keys(int i, String staff) {
    List<String> keys = new ArrayList<>();
    keys.add(
        "arrivals: " + (i == 0 ? pick("0.5", "'0.2 + 1.2 * pulse(1, 1.7)'") : pick("0", "0.2")));
    keys.add(
        markovian || oneIn(2)
            ? "service: " + pick("3", "4", "'4 * (1 - 0.8 * pulse(2, 2.5))'")
            : "service_time: "
                + pick(
                    "{deterministic: 0.25}",
                    "{hyperexponential: [[0.1, 0.7], [0.6, 0.3]]}",
                    "{coxian: [[0.2, 0.4], [0.2, 0]]}"));
    boolean waits = !staff.equals("weights") && !staff.equals("share");
    if (staff.isEmpty() && oneIn(3)) {
      keys.add("servers: " + pick("2", "infinite", "{steps: {0: 1, 1.3: 0, 1.8: 2}}"));
    }
    if (waits && oneIn(3)) {
      keys.add(
          (markovian ? "abandon: 0.7" : "patience: {uniform: [0.1, 1.5]}")
              + pick("", ", on_abandon: {q2: 0.5}"));
    }
    if (staff.equals("share") && i == 1) {
      keys.add("signal_effect: share");
    }
    if (i < 2 && oneIn(3)) {
      keys.add("initial: 1");
    }
    return keys;
  }
}
