package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.OptimumChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Margined;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.optimise.Aim;
import org.sluice.internal.study.optimise.Choice;
import org.sluice.internal.study.optimise.Optimisation;
import org.sluice.internal.study.optimise.Space;
import org.sluice.internal.util.Words;

/** The best values, beside the model's own. */
public record OptimumReport(Optimisation found) implements Report {
  private static final int MAX_STEPS = 60;

  @Override
  public Notes notes() {
    return Notes.of(found.best().run().model(), found.warnings());
  }

  @Override
  public String text() {
    Aim aim = found.aim();
    Optimisation.Checked best = found.best();
    Optimisation.Checked start = found.start();
    String value = Words.number(best.objective(), 4);
    String finding =
        best.feasible()
            ? "The %s %s that was found is %s%s."
                .formatted(
                    aim.greatest() ? "greatest" : "least",
                    aim.objective().strip(),
                    value,
                    aim.condition().isBlank() ? "" : ", with " + aim.condition().strip())
            : "Nothing was found that meets the condition. The nearest miss is shown, which breaks %s."
                .formatted(String.join(" and ", best.broken()));
    if (start != null && best.feasible() && Double.isFinite(start.objective())) {
      finding +=
          " The model's own values give %s%s."
              .formatted(
                  Words.number(start.objective(), 4),
                  start.feasible() ? "" : ", and break " + String.join(" and ", start.broken()));
    }
    List<String> words = List.of(aim.objective().split("\\W+", -1));
    if (found.space().choices().stream()
        .anyMatch(own -> !Double.isNaN(own.every()) && words.contains(own.name()))) {
      finding += " A schedule counts by its average over time.";
    }
    MethodId checker = best.run().best().method();
    String search =
        checker == found.searchedBy()
            ? ""
            : "The search was by " + found.searchedBy().word() + ", corrected by checked runs. ";
    return Text.title(
            best.run().model().name()
                + ": "
                + (aim.greatest() ? "maximising " : "minimising ")
                + aim.objective().strip())
        + Text.wrap(finding)
        + Text.wrap(search + AccuracyWording.of(best.run()))
        + table()
        + IntStream.range(0, found.space().choices().size())
            .mapToObj(this::schedule)
            .collect(Collectors.joining());
  }

  private String table() {
    Space space = found.space();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("", found.best().feasible() ? "best" : "nearest", "at the start")));
    BiConsumer<String, Function<Optimisation.Checked, String>> add =
        (name, cell) ->
            rows.add(
                List.of(
                    name,
                    cell.apply(found.best()),
                    found.start() == null ? "-" : cell.apply(found.start())));
    IntStream.range(0, space.size())
        .filter(p -> !space.choices().get(space.owners()[p]).scheduled())
        .forEach(p -> add.accept(space.names().get(p), own -> Words.number(own.values()[p], 4)));
    for (int k = 0; k < found.measures().size(); k++) {
      int m = k;
      Measure measure = found.measures().get(m);
      String name =
          measure.time()
              ? Units.of(found.best().run().model()).heading(measure.word())
              : measure.word();
      add.accept(
          name,
          own ->
              measure.verdict()
                  ? (own.measured()[m] > 0 ? "yes" : "no")
                  : new Margined(Text.dustless(own.measured()[m]), own.margins()[m]).cell());
    }
    return rows.size() == 1 ? "" : Text.section(rows);
  }

  private String schedule(int choice) {
    double[] bounds = found.space().bounds().get(choice);
    double[] values = found.space().of(choice, found.best().values());
    Units units = Units.of(found.best().run().model());
    return bounds.length == 0
        ? ""
        : Text.section(
                Grid.of(Math.min(MAX_STEPS, values.length))
                    .column(units.momentHeading("from"), k -> units.cell(bounds[k], 6))
                    .numbers(
                        found.space().choices().get(choice).name(), k -> Text.dustless(values[k]))
                    .rows())
            + Text.more(values.length - MAX_STEPS, Text.MORE_ROWS);
  }

  @Override
  public void json(Json out) {
    Optimisation.Checked best = found.best();
    List<Choice> choices = found.space().choices();
    List<Measure> measures = found.measures();
    out.put("feasible", best.feasible());
    out.put("objective", best.objective());
    out.values(
        "parameters",
        choices.size(),
        c -> choices.get(c).name(),
        c ->
            choices.get(c).scheduled()
                ? found.space().of(c, best.values())
                : (Object) found.space().of(c, best.values())[0]);
    out.values("measures", measures.size(), m -> measures.get(m).word(), m -> best.measured()[m]);
    out.values("margins", measures.size(), m -> measures.get(m).word(), m -> best.margins()[m]);
    out.put("method", best.run().best().method().word());
    out.put("searched_by", found.searchedBy().word());
    out.accuracy(found.accuracy());
  }

  public Figure figure() {
    return new OptimumChart(found).figure();
  }

  @Override
  public void files(Output out) {
    out.chart("optimise", this::figure);
    out.text("optimised.yaml", writer -> writer.write(found.yaml()));
  }
}
