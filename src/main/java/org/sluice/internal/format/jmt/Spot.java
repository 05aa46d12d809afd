package org.sluice.internal.format.jmt;

/** One class at one node or, if it {@code picks}, on its way out of it to the shortest queue. */
record Spot(Station station, String customerClass, boolean picks) {
  Spot(Station station, String customerClass) {
    this(station, customerClass, false);
  }

  /** The same class at another node. */
  Spot at(Station other) {
    return new Spot(other, customerClass);
  }

  boolean joins() {
    return station.join && !picks;
  }
}
