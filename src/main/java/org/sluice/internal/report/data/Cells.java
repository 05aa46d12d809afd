package org.sluice.internal.report.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** The cells of a CSV file. */
final class Cells {
  /** A spreadsheet would run these as formulas. */
  private static final Pattern FORMULA = Pattern.compile("[\t\r]|\\p{javaWhitespace}*[=+@-]");

  /** These could drive a terminal or cut a file short. Tabs and line ends are quoted instead. */
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\t\r\n]]");

  /** Some spreadsheets split at semicolons and tabs, whatever the file's own delimiter. */
  private static final Pattern SPECIAL = Pattern.compile("[,;\t\"\r\n]");

  private Cells() {}

  /** Text that stays text: quoted if need be, and with an apostrophe before a formula. */
  static String text(String given) {
    String text = CONTROL.matcher(given).replaceAll(" ");
    String safe = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    return SPECIAL.matcher(safe).find()
        ? CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get().format(safe)
        : safe;
  }

  /** The shortest decimal that reads back as the same number. */
  static String number(double value) {
    return Double.isFinite(value) ? NumberOutput.toString(value, true) : "null";
  }

  static String header(Stream<String> names) {
    return names.map(Cells::text).collect(Collectors.joining(",", "", "\n"));
  }
}
