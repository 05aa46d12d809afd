package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.bounds.BoundsSearch;
import org.sluice.internal.util.Words;

/** Curves that enclose the fluid for every value in some ranges. */
public record BoundsReport(BoundsSearch.Found found, List<String> warnings) implements Report {
  private static final int MAX_ROWS = 10;

  @Override
  public Notes notes() {
    return new Notes(found.model(), warnings);
  }

  private String name(int k) {
    return found.model().node(found.reported()[k]);
  }

  /** The values at which a queue's highest peak was reached. */
  private String worst(int k) {
    return found.worst().get(k).entrySet().stream()
        .map(own -> own.getKey() + " = " + Words.number(own.getValue(), 5))
        .collect(Collectors.joining(", "));
  }

  @Override
  public String text() {
    int size = found.reported().length;
    double[] sure = found.sure().peak();
    double[] reached = found.reached().peak();
    int top = Text.argmax(size, k -> reached[k]);
    List<String> ranges = new ArrayList<>();
    found.ranges().forEach((name, ends) -> ranges.add(range(name, ends)));
    String end = Units.of(found.model()).moment(found.times()[found.times().length - 1]);
    String bound =
        Double.isFinite(sure[top])
            ? "never passes " + Text.roundedUp(sure[top]) + " customers"
            : "could not be bounded";
    String finding =
        "For %s, the fluid model's %s %s. It reaches %s at %s. "
            .formatted(
                String.join(" and ", ranges),
                name(top),
                bound,
                Text.cell(reached[top]),
                worst(top));
    return Text.title(found.model().name() + ": bounds until " + end)
        + Text.wrap(finding + tightness())
        + Text.title(
            "The guarantee is about the fluid model's means. The random network's may differ, and"
                + " `run` measures by how much.")
        + Grid.of(Text.top(size, MAX_ROWS, k -> reached[k]))
            .column("queue", this::name)
            .column(
                "peak at most",
                k -> Double.isFinite(sure[k]) ? Text.roundedUp(sure[k]) : "no bound")
            .numbers("peak reached", k -> reached[k])
            .column("at", this::worst)
            .text()
        + Text.more(size - MAX_ROWS, Text.MORE_QUEUES);
  }

  private static String range(String name, double[] ends) {
    return name + " from " + Words.number(ends[0], 6) + " to " + Words.number(ends[1], 6);
  }

  private String tightness() {
    if (found.tight()) {
      return "Every bound on a peak is within %s of one that is reached."
          .formatted(Words.percent(BoundsSearch.TIGHT));
    }
    int loosest = Text.argmax(found.reported().length, found::slack);
    double slack = found.slack(loosest);
    String excess =
        Double.isFinite(slack)
            ? Text.percent(slack) + " above the highest peak reached"
            : "infinite";
    return "The bounds stay loose: that of %s is %s, after splitting the ranges into %s."
            .formatted(name(loosest), excess, Text.count(found.boxes(), "part"))
        + " Narrow them, or end sooner.";
  }

  @Override
  public void json(Json out) {
    out.put("ranges", found.ranges());
    out.put("times", found.times());
    out.put("tight", found.tight());
    out.put("parts", found.boxes());
    out.objects("queues", found.reported().length, this::name, k -> queue(out, k));
  }

  private void queue(Json out, int k) {
    out.put("lower", found.sure().lower()[k]);
    out.put("upper", found.sure().upper()[k]);
    out.put("peak_at_most", found.sure().peak()[k]);
    out.put("peak_found", found.reached().peak()[k]);
    out.put("found_at", found.worst().get(k));
  }

  public Figure figure() {
    return DynamicsCharts.of(found);
  }

  @Override
  public void files(Output out) {
    out.chart("bounds", this::figure);
  }
}
