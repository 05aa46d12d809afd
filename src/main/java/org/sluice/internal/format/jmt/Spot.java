package org.sluice.internal.format.jmt;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One class at one node or, if it {@code picks}, on its way out of it to the shortest queue. */
record Spot(Station station, String customerClass, boolean picks) {
  Spot(Station station, String customerClass) {
    this(station, customerClass, false);
  }

  Spot picking() {
    return new Spot(station, customerClass, true);
  }

  /** A node is known by its name, and comparing all its settings would be slow. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Spot that
        && station.name().equals(that.station.name())
        && customerClass.equals(that.customerClass)
        && picks == that.picks;
  }

  @Override
  public int hashCode() {
    return Objects.hash(station.name(), customerClass, picks);
  }
}
