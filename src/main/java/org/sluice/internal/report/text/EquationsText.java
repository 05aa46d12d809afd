package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Variable;
import org.sluice.internal.study.symbolic.Equations;
import org.sluice.internal.study.symbolic.Symbol;
import org.sluice.internal.util.Words;

/** The fluid equations for a reader: as plain text, or as a LaTeX document. */
public record EquationsText(Equations equations, Notation.Format format) {
  private static final int WIDTH = 76;
  private static final int LISTED_STEPS = 6;

  /** One line of a display, and those that continue it. */
  private record Line(String left, List<String> terms) {}

  private boolean latex() {
    return format == Notation.Format.LATEX;
  }

  public String text() {
    Notation notation = new Notation(equations.model(), format);
    Model model = equations.model();
    StringBuilder text = new StringBuilder();
    text.append(
        prose(
            escaped(model.name())
                + ": the fluid equations. Each "
                + math("x")
                + " is a queue's mean length"
                + (model.variables().isEmpty() ? "." : ", or a variable.")));
    text.append(
        display(
            IntStream.range(0, model.nodes())
                .mapToObj(
                    i ->
                        new Line(
                            latex()
                                ? "\\dot{x}_{" + notation.index(i) + "}"
                                : "d" + notation.symbol(Symbol.Kind.STATE, i) + "/dt",
                            notation.terms(equations.drifts().get(i))))));
    if (!equations.busy().isEmpty()) {
      text.append(prose("A single server is busy with probability"))
          .append(
              display(
                  equations.busy().entrySet().stream()
                      .map(
                          busy ->
                              line(
                                  notation.symbol(Symbol.Kind.BUSY, busy.getKey()),
                                  notation.of(busy.getValue())))));
    }
    equations
        .distributions()
        .forEach((queue, distribution) -> text.append(distribution(notation, queue, distribution)));
    if (!equations.parameters().isEmpty()) {
      text.append(prose("The parameters are"))
          .append(
              display(
                  IntStream.range(0, equations.parameters().size())
                      .mapToObj(
                          p ->
                              line(
                                  notation.symbol(Symbol.Kind.PARAMETER, p),
                                  notation.of(equations.parameters().get(p))))));
    }
    if (text.indexOf(latex() ? "\\left[" : "[") >= 0) {
      text.append(prose("A condition in square brackets is 1 where it holds, and else 0."));
    }
    notes(notation).forEach(note -> text.append(prose(note)));
    return latex() ? Latex.document(text.toString()) : text.toString().stripTrailing() + "\n";
  }

  private String distribution(
      Notation notation, int queue, Equations.LengthDistribution distribution) {
    String ratio =
        notation.of(Algebra.call(Operation.DIVIDE, distribution.leaving(), distribution.joining()));
    return prose(
            "The length "
                + math("n")
                + " of "
                + escaped(equations.model().node(queue))
                + (distribution.capacity() == null
                    ? ""
                    : ", up to " + math(notation.of(distribution.capacity())) + ",")
                + " has the law "
                + math(
                    latex()
                        ? "P(n) \\propto z^n / (d(1) \\cdots d(n))"
                        : "P(n) ~ z^n / (d(1) ... d(n))")
                + ", with the "
                + math("z")
                + " that gives it the mean "
                + math(notation.of(distribution.mean()))
                + ". Under it")
        + display(
            Stream.concat(
                Stream.of(line("d(n)", ratio)),
                IntStream.range(0, equations.averages().size())
                    .filter(u -> equations.averages().get(u).queue() == queue)
                    .mapToObj(
                        u ->
                            line(
                                notation.symbol(Symbol.Kind.AVERAGE, u),
                                (latex() ? "\\operatorname{E}\\left(" : "E(")
                                    + notation.of(equations.averages().get(u).function())
                                    + (latex() ? "\\right)" : ")")))));
  }

  private List<String> notes(Notation notation) {
    Model model = equations.model();
    List<String> notes = new ArrayList<>();
    for (int f = 0; f < equations.tables().size(); f++) {
      Steps steps = equations.tables().get(f);
      notes.add(
          math(notation.symbol(Symbol.Kind.TABLE, f))
              + " is a table: "
              + Words.list(
                  IntStream.range(0, steps.times().length)
                      .mapToObj(
                          k ->
                              Words.number(steps.values()[k], 6)
                                  + " from "
                                  + Words.number(steps.times()[k], 6))
                      .toList(),
                  LISTED_STEPS)
              + (steps.ends()
                  ? "."
                  : ". It repeats every " + Words.number(steps.period(), 6) + "."));
    }
    for (int v = 0; v < model.variables().size(); v++) {
      Variable variable = model.variables().get(v);
      if (Double.isFinite(variable.least()) || Double.isFinite(variable.most())) {
        notes.add(
            math(notation.symbol(Symbol.Kind.STATE, model.size() + v))
                + " is held at "
                + DoubleStream.of(variable.least(), variable.most())
                    .filter(Double::isFinite)
                    .mapToObj(Words::number)
                    .collect(Collectors.joining(" or "))
                + " while its rate would take it beyond.");
      }
    }
    List<String> parameters = List.copyOf(model.parameters().keySet());
    IntStream.range(0, model.nodes())
        .filter(i -> !Notation.plain(model.node(i)))
        .forEach(
            i ->
                notes.add(
                    "The subscript "
                        + notation.index(i)
                        + " of "
                        + math("x")
                        + " stands for "
                        + escaped(model.node(i))
                        + "."));
    IntStream.range(0, parameters.size())
        .filter(p -> !notation.named(p))
        .forEach(
            p ->
                notes.add(
                    math(notation.symbol(Symbol.Kind.PARAMETER, p))
                        + " stands for "
                        + escaped(parameters.get(p))
                        + "."));
    List<String> starts =
        IntStream.range(0, model.nodes())
            .filter(i -> equations.initial()[i] != 0)
            .mapToObj(
                i ->
                    math(
                        notation.symbol(Symbol.Kind.STATE, i)
                            + " = "
                            + Words.number(equations.initial()[i], 10)))
            .toList();
    notes.add(
        "At time 0, "
            + (starts.isEmpty()
                ? "every " + math("x") + " is 0."
                : String.join(", ", starts)
                    + (starts.size() < model.nodes() ? ", and the rest are 0." : ".")));
    return notes;
  }

  private static Line line(String left, String right) {
    return new Line(left, List.of(right));
  }

  private String math(String formula) {
    return latex() ? "$" + formula + "$" : formula;
  }

  private String prose(String paragraph) {
    return Text.wrap(paragraph) + "\n";
  }

  private String escaped(String name) {
    return latex() ? Latex.text(Words.shorten(name, 200)) : Words.printable(name);
  }

  private String display(Stream<Line> lines) {
    List<String> rows = new ArrayList<>();
    lines.forEach(
        line -> {
          StringBuilder row =
              new StringBuilder(latex() ? "  " + line.left + " &=" : "  " + line.left + " =");
          int used = 0;
          for (String term : line.terms) {
            int width =
                latex()
                    ? term.replaceAll("\\\\[a-z,]+|[{}_ ]", "").length() * 3 / 2
                    : term.length();
            if (used > 0 && used + width > WIDTH) {
              rows.add(row.toString());
              row =
                  new StringBuilder(latex() ? "  &\\quad {}" : " ".repeat(line.left.length() + 4));
              used = 0;
            }
            row.append(' ').append(term);
            used += width + 1;
          }
          rows.add(row.toString());
        });
    return latex()
        ? "\\begin{align*}\n" + String.join(" \\\\\n", rows) + "\n\\end{align*}\n\n"
        : String.join("\n", rows) + "\n\n";
  }
}
