package org.sluice.cli;

import org.jspecify.annotations.Nullable;
import org.sluice.Options;
import picocli.CommandLine.Option;

/** The flags that say how to read a data file. */
final class DataFlags {
  enum Decimal {
    POINT,
    COMMA
  }

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, if the data leaves it open.")
  @Nullable Decimal decimal;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "day-first, month-first or year-first, if the data leaves it open.")
  @Nullable String dates;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "number, date or clock, if the data's times are numbers that could be either.")
  @Nullable String timeFormat;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook (default: the first).")
  String sheet = "";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The data's code page, such as windows-1250.")
  @Nullable String encoding;

  Options apply(Options given) {
    Options options = given.sheet(sheet);
    options = decimal == null ? options : options.decimalComma(decimal == Decimal.COMMA);
    options = dates == null ? options : options.dates(dates);
    options = timeFormat == null ? options : options.timeFormat(timeFormat);
    return encoding == null ? options : options.encoding(encoding);
  }
}
