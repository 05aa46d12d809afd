package org.sluice.internal.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.util.Words;

/** A command that gives a run's numbers again. */
record Reproduction(Analysis analysis, ParametricModel parametric, Request request) {

  String command() {

    Settings settings = request.settings();
    String file = parametric.source().file();
    List<String> words =
        new ArrayList<>(
            List.of(
                "sluice",
                "run",
                file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)));
    BiConsumer<String, Object> flag =
        (name, value) ->
            words.addAll(
                List.of(
                    name,
                    value instanceof Double number ? Words.number(number, 15) : value.toString()));
    parametric
        .settings()
        .forEach((name, value) -> flag.accept("--set", name + "=" + Words.number(value, 15)));
    flag.accept(
        "--method",
        analysis.results().stream()
            .map(solution -> solution.method().word())
            .collect(Collectors.joining(",")));
    flag.accept("--until", analysis.problem().until());
    flag.accept("--points", request.points());
    if (!Double.isNaN(settings.waitOptions().every())) {
      flag.accept("--every", settings.waitOptions().every());
    } else if (settings.waitOptions().waits()) {
      words.add("--waits");
    }
    if (!request.queues().isEmpty()) {
      flag.accept("--queues", String.join(",", request.queues()));
    }
    if (!settings.tolerance().equals(Tolerance.DEFAULT)) {
      flag.accept("--rtol", settings.tolerance().relative());
      flag.accept("--atol", settings.tolerance().absolute());
    }
    analysis
        .results()
        .forEach(
            solution ->
                solution
                    .trajectory()
                    .facts()
                    .forEach(
                        (name, value) -> {
                          if (List.of("runs", "seed", "correction").contains(name)) {
                            flag.accept("--" + name, value.toString().replaceAll("[\\[\\] ]", ""));
                          }
                        }));
    return words.stream()
        .map(word -> word.matches("[\\w./,=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
