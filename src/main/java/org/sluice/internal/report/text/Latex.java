package org.sluice.internal.report.text;

import java.text.Normalizer;
import java.util.Locale;
import java.util.stream.Collectors;

/** Makes a LaTeX document in which a user's text stays text. */
final class Latex {
  /** What sets each letter from U+03B1 on. */
  private static final String[] GREEK =
      ("\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda"
              + " \\mu \\n"
              + "u \\xi o \\pi \\r"
              + "ho \\varsigma \\sigma \\tau \\upsilon \\varphi \\chi \\psi \\omega")
          .split(" ");

  private static final String FALLBACKS =
      """
      \\usepackage[T1]{fontenc}
      \\usepackage{iftex}
      \\ifpdftex % It stops at a character that it has no glyph for.
      \\newcommand{\\fallback}[3]{%
        \\ifcsname u8:\\detokenize{#1}\\endcsname\\else\\DeclareUnicodeCharacter{#2}{#3}\\fi}
      """;

  private Latex() {}

  /** Text with TeX's special characters disarmed, and each accent joined to its letter. */
  static String text(String raw) {
    return Normalizer.normalize(raw, Normalizer.Form.NFC)
        .codePoints()
        .mapToObj(
            c ->
                "\\{}^~<>|\"`".indexOf(c) >= 0
                    ? "\\texttt{\\symbol{" + c + "}}"
                    : ("$&#%_".indexOf(c) >= 0 ? "\\" : "") + Character.toString(c))
        .collect(Collectors.joining());
  }

  static String document(String body) {
    String fallbacks =
        body.codePoints()
            .filter(c -> c > '~')
            .distinct()
            .mapToObj(Latex::fallback)
            .collect(Collectors.joining());
    return "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath}\n"
        + (fallbacks.isEmpty()
            ? ""
            : FALLBACKS + fallbacks + "\\else\n\\usepackage{fontspec}\n\\fi\n")
        + "\\allowdisplaybreaks\n\\begin{document}\n\n"
        + body
        + "\\end{document}\n";
  }

  private static String fallback(int c) {
    String code = String.format(Locale.ROOT, "%04X", c);
    int greek = c - 'α';
    String shown =
        greek >= 0 && greek < GREEK.length
            ? "\\ensuremath{" + GREEK[greek] + "}"
            : "[U+" + code + "]";
    return "\\fallback{" + Character.toString(c) + "}{" + code + "}{" + shown + "}\n";
  }
}
