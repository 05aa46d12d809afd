package org.sluice.internal.format.time;

import java.util.List;
import java.util.Locale;

/** The order of the parts of a date such as 03/04/26. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  YEAR_FIRST,
  UNKNOWN;

  public static final List<DateOrder> KNOWN = List.of(DAY_FIRST, MONTH_FIRST, YEAR_FIRST);

  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static DateOrder named(String word) {
    return KNOWN.stream()
        .filter(order -> order.word().equalsIgnoreCase(word))
        .findFirst()
        .orElse(UNKNOWN);
  }
}
