package org.sluice.internal.report.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The cells of a CSV file. */
public final class Cells {
  private Cells() {}

  /** Text, with an apostrophe before anything that a spreadsheet would run as a formula. */
  public static String text(String given) {
    String text = withoutControls(given);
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

  /** These could drive a terminal or cut a file short. Tabs and line ends are quoted instead. */
  private static String withoutControls(String given) {
    String text = given;
    for (int k = 0; k < given.length(); k++) {
      char c = given.charAt(k);
      if (Character.isISOControl(c) && c != '\t' && c != '\r' && c != '\n') {
        text = text.replace(c, ' ');
      }
    }
    return text;
  }

  public static String number(double value) {
    return Double.isFinite(value) ? NumberOutput.toString(value, true) : "null";
  }

  public static String header(Stream<String> names) {
    return names.map(Cells::text).collect(Collectors.joining(",", "", "\n"));
  }
}
