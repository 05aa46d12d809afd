package org.sluice.internal.model;

/** The parts of the model format that some method cannot handle. */
public enum Feature {
  BATCH("batch"),
  SERVERS("servers"),
  CAPACITY("capacity"),
  ABANDON("abandon"),
  SPEED("speed"),
  FLOOR("floor"),
  SCHEDULE("a schedule"),
  SMOOTHING("smoothing"),
  ADDER("adder"),
  TRANSITIONS("transitions"),
  GROUPS("groups"),
  OBSERVING_DISPATCH("threshold or shortest dispatch"),
  SERVICE_TIME("service_time"),
  INTERARRIVAL_TIME("interarrival_time"),
  DEADLINE("deadline");

  private final String words;

  Feature(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return words;
  }
}
