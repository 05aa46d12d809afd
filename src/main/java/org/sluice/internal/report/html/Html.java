package org.sluice.internal.report.html;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.util.Resources;

/** A piece of a page. All text is escaped, except what is given to {@link #markup}. */
final class Html {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private final StringBuilder html = new StringBuilder();

  static String resource(String name) {
    return Resources.text("/org/sluice/web/" + name);
  }

  /** A template with its slots filled, in one pass, so that no text is taken for a slot. */
  static String page(String template, Function<String, Html> slots) {
    return SLOT.matcher(resource(template))
        .replaceAll(slot -> Matcher.quoteReplacement(slots.apply(slot.group(1)).html.toString()));
  }

  Html markup(String trusted) {
    html.append(trusted);
    return this;
  }

  Html text(String text) {
    return markup(Text.markup(text));
  }

  /** Adds nothing for a blank text. */
  Html element(String tag, String text) {
    return text.isBlank() ? this : markup("<" + tag + ">").text(text).markup("</" + tag + ">\n");
  }

  Html paragraph(String text) {
    return element("p", text);
  }

  /** The first row has the headings. A table with no other row is left out. */
  Html table(String caption, List<List<String>> rows) {
    if (rows.size() < 2) {
      return this;
    }
    element("h3", caption).markup("<div class=\"scroll\"><table>");
    for (int r = 0; r < rows.size(); r++) {
      String tag = r == 0 ? "th>" : "td>";
      markup("<tr>");
      rows.get(r).forEach(cell -> markup("<" + tag).text(cell).markup("</" + tag));
      markup("</tr>\n");
    }
    return markup("</table></div>\n");
  }
}
