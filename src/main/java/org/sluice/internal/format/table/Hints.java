package org.sluice.internal.format.table;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.time.DateOrder;

/**
 * What the user has said about things that a file may leave open.
 *
 * @param timeFormat one of {@link #TIME_FORMATS}, or empty
 * @param sheet empty for the first
 * @param keys whether they are said by a model's keys, and not by options
 */
public record Hints(
    Numerals.Mark decimal,
    DateOrder dates,
    String timeFormat,
    String sheet,
    @Nullable Charset encoding,
    boolean keys) {
  public static final Hints NONE =
      new Hints(Numerals.Mark.UNKNOWN, DateOrder.UNKNOWN, "", "", null, false);

  /** What times that are written as plain numbers may be. */
  public static final List<String> TIME_FORMATS = List.of("number", "date", "clock");

  /** How a message tells the user to give a hint one of these values. */
  public String how(String key, List<String> values) {
    return keys
        ? values.stream()
            .map(value -> "`" + key + ": " + value + "`")
            .collect(Collectors.joining(" or "))
        : "the option `" + key.replace('_', '-') + "`, as " + String.join(" or ", values);
  }
}
