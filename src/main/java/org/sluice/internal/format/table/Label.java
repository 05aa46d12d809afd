package org.sluice.internal.format.table;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.util.Words;

/**
 * The unit that follows a number or heads a column, such as "K req/s", "per half hour" or "ms".
 *
 * @param factor 1,000 for K
 * @param noun what is counted, in lower case and without a plural's s; may be empty
 * @param count how many of {@code unit}
 * @param per whether it is a rate over that time, and not that time itself
 */
public record Label(double factor, String noun, double count, @Nullable Unit unit, boolean per) {
  public static final Label NONE = new Label(1, "", 1, null, false);

  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?<size>(?-i:[kKMG]|m(?=req|ops))|mil|mio|bil|bn|thousands?|millions?|billions?)(?:(?=req|ops|[rqt]ps)|\\b))?"
              + " ?(?<noun>1|#|[cr](?=/)|\\p{L}{3,20}(?: (?!per\\b)\\p{L}{2,20}){0,3})??(?:"
              + " ?(?:/|\\bper\\b) ?(?<count>half(?: an)?|quarter|\\d{1,6}(?:\\.\\d+)?)?["
              + " -]?(?<unit>\\p{L}+)\\.?)?",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern ABBREVIATED = Pattern.compile("[rqtcem]p([smh])|hz");
  private static final Pattern BRACKETED = Pattern.compile("(.*?) ?[(\\[]([^()\\[\\]]*)[)\\]]");

  /** A Prometheus query that only takes a counter's rate or increase, and perhaps aggregates it. */
  private static final Pattern QUERY =
      Pattern.compile(
          "[\\w ,()]*?\\b(?<function>i?rate|increase) ?\\([\\w: ]*\\[(?<window>[$\\w]+)]\\)[a-z_"
              + " ,()]*");

  private static final Map<String, Double> SIZES =
      Map.of("k", 1e3, "t", 1e3, "m", 1e6, "g", 1e9, "b", 1e9);

  /** Words for a size that Sluice does not know, which must not pass for a noun. */
  private static final Pattern OTHER_SIZES =
      Pattern.compile(
          "(hundred|tsd|mrd|mln|mill|tri|lakh|crore|dozen|percent|pct|month|year)s?(" + " .*)?");

  /** Null if the text is no unit. */
  public static @Nullable Label of(String written) {
    String text = written.replace('_', ' ').replace('\u00a0', ' ').strip();
    Matcher brackets = BRACKETED.matcher(text);
    text = brackets.matches() && brackets.group(1).isEmpty() ? brackets.group(2) : text;
    text = text.replaceFirst("(?i)^in ", "");
    if (text.equals("%")) {
      return new Label(0.01, "", 1, null, false);
    }
    Unit alone = Unit.named(text.replaceFirst("\\.$", ""));
    if (alone != null) {
      return new Label(1, "", 1, alone, false);
    }
    Matcher form = FORM.matcher(text);
    if (text.length() > 80 || !form.matches()) {
      return null;
    }
    String size = lower(form.group("size"));
    double factor = size.isEmpty() ? 1 : Objects.requireNonNull(SIZES.get(size.substring(0, 1)));
    factor = "m".equals(form.group("size")) ? 1e-3 : factor;
    String noun = lower(form.group("noun"));
    Matcher rate = ABBREVIATED.matcher(noun);
    if (form.group("unit") == null && rate.matches()) {
      String letter = Objects.requireNonNullElse(rate.group(1), "s");
      return new Label(factor, "", 1, letter.equals("m") ? Unit.MIN : Unit.named(letter), true);
    }
    String word = lower(form.group("unit"));
    Unit unit = word.equals("m") ? Unit.MIN : Unit.named(word);
    if (OTHER_SIZES.matcher(noun).matches()
        || Unit.named(noun) != null
        || (unit == null && !word.isEmpty())) {
      return null;
    }
    return new Label(
        factor,
        noun.replaceFirst("s$|^[1#]$", ""),
        count(lower(form.group("count"))),
        unit,
        unit != null);
  }

  private static double count(String text) {
    if (text.startsWith("half")) {
      return 0.5;
    }
    if (text.equals("quarter")) {
      return 0.25;
    }
    return text.isEmpty() ? 1 : Double.parseDouble(text);
  }

  private static String lower(@Nullable String text) {
    return text == null ? "" : text.toLowerCase(Locale.ROOT);
  }

  /**
   * The unit in a heading such as "time (s)", "time_ms", "calls/hr (forecast)" or a PromQL query.
   */
  static Label inHeading(String heading) {
    Matcher query = QUERY.matcher(heading.replaceAll("\\{[^}]*}", ""));
    if (query.matches()) {
      String window = query.group("function").equals("increase") ? query.group("window") : "s";
      return Objects.requireNonNullElse(of("per " + window), NONE);
    }
    Matcher brackets = BRACKETED.matcher(heading);
    Label label = of(brackets.matches() ? brackets.group(2) : heading);
    if (label != null && label.unit != null) {
      return label;
    }
    if (brackets.matches()) {
      Label bare = inHeading(brackets.group(1));
      Label rest = Objects.requireNonNullElse(label, NONE);
      return bare.unit == null || heading.matches(".*(/|\\bper\\b)[^(\\[]*")
          ? rest
          : new Label(rest.factor * bare.factor, bare.noun, bare.count, bare.unit, bare.per);
    }
    Label rate = of(heading.replaceFirst("(?i)^.*?(/[^/]*|[ _]per[ _].*)$", "1$1"));
    if (rate != null && rate.per) {
      return rate;
    }
    Unit last = Unit.named(heading.replaceFirst("(?i)^.*(?<!of)[ _]", ""));
    return last == null ? NONE : new Label(1, "", 1, last, false);
  }

  /** Whether a heading's brackets hold a size that is not known, such as ('000). */
  public static boolean hidesSize(String heading) {
    String size =
        lower(heading.substring(bare(heading).length()))
            .replaceAll("[()\\[\\].]|\\bin ", "")
            .strip();
    return size.matches("[x\u00d7'\u2019 ]*(1[,' ]?)?000s?")
        || (OTHER_SIZES.matcher(size).matches() && !size.matches("(month|year).*"));
  }

  /** A heading without the unit in brackets at its end. */
  static String bare(String heading) {
    Matcher brackets = BRACKETED.matcher(heading);
    return brackets.matches() && !brackets.group(1).isEmpty() ? brackets.group(1) : heading;
  }

  public boolean lasts() {
    return unit != null && !per;
  }

  /** Its stretch of time, in this unit. */
  public double span(Unit other) {
    return Objects.requireNonNull(unit).in(other, count);
  }

  /** What follows a number to make an expression of it, as in "/ 30min". */
  public String suffix() {
    if (unit == null) {
      return "";
    }
    return per ? " / " + Words.number(count, 15) + unit.word() : unit.word();
  }

  public String shown() {
    return (per ? "per " : "in ")
        + (count == 1 ? "" : Words.number(count) + " ")
        + Objects.requireNonNull(unit).word();
  }
}
