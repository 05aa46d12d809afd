package org.sluice.internal.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HtmlTest {
  @Test
  void textIsNeitherMarkupNorASlotNorAGroupReference() {
    String page =
        Html.page(
            "compare.html",
            slot -> new Html().text(slot.equals("title") ? "<b>{{table}} $1" : "[" + slot + "]"));
    assertThat(page).contains("<h1>&lt;b&gt;{{table}} $1</h1>").containsOnlyOnce("[table]");
  }

  @Test
  void aTableEscapesItsCellsAndNeedsARowBelowItsHeadings() {
    Html tables =
        new Html()
            .table("Empty", List.of(List.of("a")))
            .table("A & B", List.of(List.of("<a>"), List.of("")));
    assertThat(Html.page("compare.html", slot -> slot.equals("table") ? tables : new Html()))
        .containsSubsequence(
            "<h3>A &amp; B</h3>", "<tr><th>&lt;a&gt;</th></tr>", "<tr><td></td></tr>")
        .doesNotContain("Empty");
  }
}
