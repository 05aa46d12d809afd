package org.sluice.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WordsTest {
  @Test
  void aValueIsNeverReadAsATemplateOrAsAControlCharacter() {
    assertThat(Words.fill("'%s' is %s, not %s", "5%s\u001b", 1 / 3.0, 7))
        .isEqualTo("'5%s ' is 0.3333, not 7");
    assertThat(Words.fill("100%s")).isEqualTo("100%s");
    assertThat(Words.fill("'%s'", "x".repeat(200))).hasSize(82).endsWith("...'");
  }
}
