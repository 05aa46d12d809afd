package org.sluice.internal.util;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Numbers and names as messages show them. */
public final class Words {
  private Words() {}

  /** Four significant digits, without trailing zeros. */
  public static String number(double value) {
    return number(value, 4);
  }

  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      String infinite = value > 0 ? "infinite" : "-infinite";
      return Double.isNaN(value) ? "undefined" : infinite;
    }
    double size = Math.abs(value);
    if (size >= Math.pow(10, digits) && size < 1e12) {
      return Long.toString(Math.round(value));
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return size == 0 || (size >= 1e-5 && size < 1e12)
        ? rounded.toPlainString()
        : rounded.toString().replace("E+", "e").replace('E', 'e');
  }

  public static String count(double value) {
    return value < 1e15 ? String.format(Locale.ROOT, "%,d", Math.round(value)) : number(value, 2);
  }

  public static String percent(double fraction) {
    return number(100 * fraction, 2) + "%";
  }

  /** A user's text, quoted, shortened and safe to print. */
  public static String quote(String text) {
    return "'" + shorten(text, 80) + "'";
  }

  public static String shorten(String text, int most) {
    boolean cut = text.codePointCount(0, text.length()) > most;
    return printable(cut ? text.substring(0, text.offsetByCodePoints(0, most - 3)) + "..." : text);
  }

  /** The text with control characters, which could drive a terminal, replaced. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int k = 0; k < text.length(); k++) {
      char c = text.charAt(k);
      safe.append(Character.isISOControl(c) || c >= 0xFFFE ? ' ' : c);
    }
    return safe.toString();
  }

  /**
   * Puts each value in place of the next %s: a double as a {@link #number}, and text made safe to
   * print. Between quotes, as in '%s', long text is also shortened. Users' text must be a value,
   * and never part of the template.
   */
  public static String fill(String template, Object... values) {
    StringBuilder text = new StringBuilder();
    int from = 0;
    for (Object value : values) {
      int slot = template.indexOf("%s", from);
      String shown = value instanceof Double number ? number(number) : value.toString();
      text.append(template, from, slot)
          .append(template.startsWith("'", slot - 1) ? shorten(shown, 80) : printable(shown));
      from = slot + 2;
    }
    return text.append(template, from, template.length()).toString();
  }

  /** The first few items, and how many more there are. */
  public static String list(Collection<String> items, int most) {
    String shown =
        items.stream().limit(most).map(Words::printable).collect(Collectors.joining(", "));
    return items.size() <= most ? shown : shown + " and " + count(items.size() - most) + " more";
  }

  /** The end of a message about an unknown name: the nearest known one, or the choices. */
  public static String suggest(String name, Collection<String> known) {
    String nearest = null;
    int least = 2 + name.length() / 3;
    String lower = name.toLowerCase(Locale.ROOT);
    int looked = 0;
    for (String candidate : known) {
      if (++looked > 20_000 || name.length() > 100) {
        break;
      }
      if (least > 2 && candidate.endsWith("_" + lower)) {
        least = 2;
        nearest = candidate;
      } else if (Math.abs(candidate.length() - name.length()) < least) {
        int distance = distance(lower, candidate.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          nearest = candidate;
        }
      }
    }
    if (nearest != null) {
      return "did you mean " + quote(nearest) + "?";
    }
    return known.isEmpty() ? "there are none" : "allowed: " + list(known, 20);
  }

  /** Levenshtein's edit distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
