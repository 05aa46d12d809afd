package org.sluice.internal.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sluice.Network;
import org.sluice.Options;

class LatexTest {
  @Test
  void namesStayTextAndEachForeignCharacterHasAFallback() {
    String document =
        Network.parse("{name: λ 窓, until: 1, queues: {Büro: {arrivals: 1, service: 2}}}")
            .equations(Options.defaults(), "latex")
            .summary();
    assertThat(document.substring(document.indexOf("\\begin{document}")))
        .contains("λ 窓: the fluid equations", "stands for Büro.")
        .doesNotContain("U+");
    assertThat(document)
        .contains("\\fallback{λ}{03BB}{\\ensuremath{\\lambda}}", "\\fallback{窓}{7A93}{[U+7A93]}");
  }

  @Test
  void onlyWhatTexWouldObeyIsEscaped() {
    assertThat(Latex.text("Bob's Bu\u0308ro_2 & 5%!")).isEqualTo("Bob's Büro\\_2 \\& 5\\%!");
    assertThat(Latex.text("\\x")).isEqualTo("\\texttt{\\symbol{92}}x");
  }
}
