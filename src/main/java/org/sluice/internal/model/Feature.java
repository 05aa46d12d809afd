package org.sluice.internal.model;

/**
 * The parts of the model format beyond single servers with Poisson arrivals and routing. A method
 * or a theorem takes a model only if it names every feature in it, so a new constant is refused
 * everywhere until something opts in.
 */
public enum Feature {
  BATCH("batch"),
  SERVERS("servers"),
  INFINITE_SERVERS("infinite servers"),
  CAPACITY("capacity"),
  SKIP("when_full: skip"),
  BALK("balk"),
  ON_DROP("on_drop"),
  ABANDON("abandon"),
  PATIENCE("patience"),
  SHIFT_FINISH("shift_end: finish"),
  SPEED("speed"),
  CONSTANT_SPEED("a constant speed"),
  FADING_SPEED("a speed that falls towards 0 without a capacity"),
  SIGNALS_BY_SPEED("signal_effect: speed"),
  SIGNALS_AT_SERVICE_PACE("a signal_effect that reads a group"),
  SIGNALS_BY_GROUP_SPEED(
      "a signal_effect that reads a group, beyond single removals from one server"),
  FLOOR("floor"),
  SCHEDULE("a schedule"),
  SMOOTHING("smoothing"),
  DETERMINISTIC_FLUID("smoothing: 0"),
  SIGNALS("incoming signals"),
  MOVE("signals that move customers"),
  ADDER("adder"),
  TRANSITIONS("transitions"),
  TAKEN("transitions that take from it"),
  FORCED("transitions that force from it"),
  IMMEDIATE("rate: immediate"),
  ELSE("an outcome's else"),
  GROUPS("groups"),
  ORDER("a group's order"),
  WEIGHTS("a group's weights"),
  LIMIT("a group's limit"),
  BLOCK("when_full: block"),
  BLOCK_BY_SEVERAL("when_full: block with more than one capacity"),
  FORK("forks"),
  PROCESSOR_SHARING("processor sharing"),
  RANDOM_DISPATCH("random dispatch"),
  POLLING("polling"),
  ROUTED_DISPATCH("a routing to a dispatcher"),
  OBSERVING_DISPATCH("threshold or shortest dispatch"),
  SERVICE_TIME("service_time"),
  INTERARRIVAL_TIME("interarrival_time"),
  REPLAY("a replayed log of events"),
  DEADLINE("a deadline"),
  CLIENTS("clients"),
  CANCEL("a client's cancel"),
  STATE_RATES("a rate that reads the state"),
  STATE_SERVERS("servers that read the state"),
  STATE_ROUTING("a routing that reads the state"),
  VARIABLES("variables"),
  LAG("a reading with a lag"),
  COUNTER_AT_REST("`start: steady` beside a stock that only fills");

  private final String key;

  Feature(String key) {
    this.key = key;
  }

  /** The feature as a model file has it. */
  public String key() {
    return key;
  }
}
