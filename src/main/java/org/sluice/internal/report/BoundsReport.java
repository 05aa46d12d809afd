package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.bounds.BoundsSearch;
import org.sluice.internal.util.Words;

/** Curves that enclose the fluid for every value in some ranges. */
public record BoundsReport(BoundsSearch.Found found, List<String> warnings) implements Report {
  private static final int MAX_ROWS = 10;

  private String name(int k) {
    return found.model().node(found.reported()[k]);
  }

  private static String values(Map<String, Double> settings) {
    return settings.entrySet().stream()
        .map(own -> own.getKey() + " = " + Words.number(own.getValue(), 5))
        .collect(Collectors.joining(", "));
  }

  @Override
  public Optional<Model> traced() {
    return Optional.of(found.model());
  }

  @Override
  public String text() {
    int size = found.reported().length;
    int top = Text.top(size, 1, k -> found.reached().peak()[k])[0];
    int loosest = Text.top(size, 1, found::slack)[0];
    String ranges =
        found.ranges().entrySet().stream()
            .map(
                range ->
                    range.getKey()
                        + " from "
                        + Words.number(range.getValue()[0], 6)
                        + " to "
                        + Words.number(range.getValue()[1], 6))
            .collect(Collectors.joining(" and "));
    double sure = found.sure().peak()[top];
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("queue", "peak at most", "peak reached", "at")));
    IntStream.of(Text.top(size, MAX_ROWS, k -> found.reached().peak()[k]))
        .forEach(
            k ->
                rows.add(
                    List.of(
                        name(k),
                        Double.isFinite(found.sure().peak()[k])
                            ? Text.roundedUp(found.sure().peak()[k])
                            : "no bound",
                        Text.cell(found.reached().peak()[k]),
                        values(found.worst().get(k)))));
    return Text.wrap(
            found.model().name()
                + ": bounds until "
                + Units.of(found.model()).moment(found.times()[found.times().length - 1]))
        + "\n"
        + Text.wrap(
            "For "
                + ranges
                + ", the fluid model's "
                + name(top)
                + (Double.isFinite(sure)
                    ? " never passes " + Text.roundedUp(sure) + " customers."
                    : " could not be bounded.")
                + " It reaches "
                + Text.cell(found.reached().peak()[top])
                + " at "
                + values(found.worst().get(top))
                + ". "
                + (found.tight()
                    ? "Every bound on a peak is within "
                        + Words.percent(BoundsSearch.TIGHT)
                        + " of one that is reached."
                    : "The bounds stay loose: that of "
                        + name(loosest)
                        + (Double.isFinite(found.slack(loosest))
                            ? " is "
                                + Text.percent(found.slack(loosest))
                                + " above the highest peak reached"
                            : " is infinite")
                        + ", after splitting the ranges into "
                        + Text.count(found.boxes(), "part")
                        + ". Narrow them, or end sooner."))
        + Text.wrap(
            "The guarantee is about the fluid model's means. The random network's may differ, and"
                + " `run` measures by how much.")
        + "\n"
        + Text.table(rows)
        + Text.more(size - MAX_ROWS, "choose with --queues, or see all with --json");
  }

  @Override
  public void json(Json out) {
    out.put("ranges", found.ranges());
    out.put("times", found.times());
    out.put("tight", found.tight());
    out.put("parts", found.boxes());
    out.object(
        "queues",
        () ->
            IntStream.range(0, found.reported().length)
                .forEach(
                    k ->
                        out.object(
                            name(k),
                            () -> {
                              out.put("lower", found.sure().lower()[k]);
                              out.put("upper", found.sure().upper()[k]);
                              out.put("peak_at_most", found.sure().peak()[k]);
                              out.put("peak_found", found.reached().peak()[k]);
                              out.put("found_at", found.worst().get(k));
                            })));
  }

  public Figure figure() {
    return DynamicsCharts.of(found);
  }

  @Override
  public void files(Output out) {
    out.chart("bounds", this::figure);
  }
}
