package org.sluice.internal.report.data;

import java.util.List;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;

/** The intervals and journeys of a run, as JSON. */
final class WaitsJson {
  private WaitsJson() {}

  /** An array for each measure, with a value for each interval. */
  static void periods(Json out, List<Period> periods) {
    Period.MEASURES.forEach(
        name ->
            out.put(name, periods.stream().mapToDouble(period -> period.measure(name)).toArray()));
  }

  static void totals(Json out, Experience met, List<Series> kinds) {
    kinds.forEach(kind -> out.put(kind.word(), met.total().of(kind)));
  }

  static void journeys(Json out, Model model, Waits waits) {
    for (int j = 0; j < waits.named(model).size(); j++) {
      Experience met = waits.journeys().get(j);
      out.object(
          model.journeys().get(j).name(),
          () -> {
            Series.OF_A_JOURNEY.forEach(kind -> out.put(kind.word(), met.curve(kind).values()));
            out.object(
                "peaks",
                () ->
                    Series.OF_A_JOURNEY.forEach(
                        kind -> out.put(kind.word(), met.curve(kind).peak())));
            out.object(
                "totals",
                () -> {
                  out.put("arrivals", met.total().offered());
                  totals(out, met, WaitErrors.OF_A_JOURNEY);
                });
          });
    }
  }
}
