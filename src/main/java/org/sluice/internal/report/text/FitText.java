package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import org.sluice.internal.plan.Request;
import org.sluice.internal.study.fit.Calibration;
import org.sluice.internal.util.Words;

/** Fitted parameters, for a person. */
public record FitText(Calibration fit) {

  public String text() {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("parameter", "value", "standard error")));
    for (int p = 0; p < fit.free().size(); p++) {
      rows.add(
          List.of(
              fit.free().get(p),
              Words.number(fit.values()[p], 6),
              Double.isNaN(fit.errors()[p]) ? "-" : Words.number(fit.errors()[p], 2)));
    }
    return Text.wrap(fit.fitted().model().name() + ": fitted parameters")
        + "\n"
        + Text.wrap(
            AccuracyWording.ofStudy(
                fit.fitted().model(),
                Request.Detail.MEASURES,
                fit.accuracy(),
                fit.choice().method(),
                fit.choice().checked()))
        + "\n"
        + Text.table(rows)
        + "\n"
        + Text.wrap(
            "Over "
                + Text.count(fit.observations(), "observation")
                + " the root-mean-square error is "
                + Words.number(fit.rms(), 3)
                + ".");
  }
}
