package org.sluice.internal.report.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The cells of a CSV file. */
public final class Cells {
  /** These could drive a terminal or cut a file short. Tabs and line ends are quoted instead. */
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}&&[^\\t\\r\\n]]");

  private Cells() {}

  /** Text, with an apostrophe before anything that a spreadsheet would run as a formula. */
  public static String text(String given) {
    String text = CONTROLS.matcher(given).replaceAll(" ");
    String stripped = text.stripLeading();
    boolean formula = !stripped.isEmpty() && "=+-@".indexOf(stripped.charAt(0)) >= 0;
    String safe = formula || text.startsWith("\t") || text.startsWith("\r") ? "'" + text : text;
    for (int k = 0; k < safe.length(); k++) {
      if (",;\t\"\r\n".indexOf(safe.charAt(k)) >= 0) {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }

  public static String number(double value) {
    return Double.isFinite(value) ? NumberOutput.toString(value, true) : "null";
  }

  public static String header(Stream<String> names) {
    return names.map(Cells::text).collect(Collectors.joining(",", "", "\n"));
  }
}
