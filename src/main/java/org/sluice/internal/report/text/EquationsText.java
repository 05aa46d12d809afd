package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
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
    String opening =
        "%s: the fluid equations. Each %s is a queue's mean length%s."
            .formatted(
                escaped(model.name()),
                math("x"),
                model.variables().isEmpty() ? "" : ", or a variable");
    StringBuilder text = new StringBuilder();
    text.append(
        display(opening, IntStream.range(0, model.nodes()).mapToObj(i -> drift(notation, i))));
    List<Line> busy = new ArrayList<>();
    equations.busy().forEach((i, own) -> busy.add(line(notation, Symbol.Kind.BUSY, i, own)));
    text.append(display("A single server is busy with probability", busy.stream()));
    equations.distributions().forEach((i, own) -> text.append(distribution(notation, i, own)));
    Stream<Line> parameters =
        IntStream.range(0, equations.parameters().size())
            .mapToObj(p -> line(notation, Symbol.Kind.PARAMETER, p, equations.parameters().get(p)));
    text.append(display("The parameters are", parameters));
    if (text.indexOf(latex() ? "\\left[" : "[") >= 0) {
      text.append(Text.title("A condition in square brackets is 1 where it holds, and else 0."));
    }
    notes(notation).forEach(note -> text.append(Text.title(note)));
    return latex() ? Latex.document(text.toString()) : text.toString().stripTrailing() + "\n";
  }

  private Line drift(Notation notation, int i) {
    String left =
        latex()
            ? "\\dot{x}_{" + notation.index(i) + "}"
            : "d" + notation.symbol(Symbol.Kind.STATE, i) + "/dt";
    return new Line(left, notation.terms(equations.drifts().get(i)));
  }

  private static Line line(Notation notation, Symbol.Kind kind, int index, Expression value) {
    return new Line(notation.symbol(kind, index), List.of(notation.of(value)));
  }

  private String distribution(Notation notation, int queue, Equations.LengthDistribution own) {
    String ratio = notation.of(Algebra.call(Operation.DIVIDE, own.leaving(), own.joining()));
    List<Line> lines = new ArrayList<>(List.of(new Line("d(n)", List.of(ratio))));
    for (int u = 0; u < equations.averages().size(); u++) {
      if (equations.averages().get(u).queue() == queue) {
        String of = notation.of(equations.averages().get(u).function());
        String mean = latex() ? "\\operatorname{E}\\left(" + of + "\\right)" : "E(" + of + ")";
        lines.add(new Line(notation.symbol(Symbol.Kind.AVERAGE, u), List.of(mean)));
      }
    }
    String limit =
        own.capacity() == null ? "" : ", up to " + math(notation.of(own.capacity())) + ",";
    String weights =
        latex() ? "P(n) \\propto z^n / (d(1) \\cdots d(n))" : "P(n) ~ z^n / (d(1) ... d(n))";
    String name = escaped(equations.model().node(queue));
    String length = "The length %s of %s%s".formatted(math("n"), name, limit);
    String lead =
        "%s has the distribution %s, with the %s that gives it the mean %s. Under it"
            .formatted(length, math(weights), math("z"), math(notation.of(own.mean())));
    return display(lead, lines.stream());
  }

  private List<String> notes(Notation notation) {
    Model model = equations.model();
    List<String> notes = new ArrayList<>();
    for (int f = 0; f < equations.tables().size(); f++) {
      notes.add(math(notation.symbol(Symbol.Kind.TABLE, f)) + table(equations.tables().get(f)));
    }
    for (int v = 0; v < model.variables().size(); v++) {
      Variable variable = model.variables().get(v);
      if (EquationsPython.bounded(variable)) {
        String bounds =
            DoubleStream.of(variable.least(), variable.most())
                .filter(Double::isFinite)
                .mapToObj(Words::number)
                .collect(Collectors.joining(" or "));
        String symbol = math(notation.symbol(Symbol.Kind.STATE, model.size() + v));
        notes.add(symbol + " is held at " + bounds + " while its rate would take it beyond.");
      }
    }
    List<String> starts = new ArrayList<>();
    for (int i = 0; i < model.nodes(); i++) {
      if (!Notation.identifier(model.node(i))) {
        notes.add(
            "The subscript %s of %s stands for %s."
                .formatted(notation.index(i), math("x"), escaped(model.node(i))));
      }
      if (equations.initial()[i] != 0) {
        String value = Words.number(equations.initial()[i], 10);
        starts.add(math(notation.symbol(Symbol.Kind.STATE, i) + " = " + value));
      }
    }
    List<String> parameters = List.copyOf(model.parameters().keySet());
    for (int p = 0; p < parameters.size(); p++) {
      if (!notation.named(p)) {
        String symbol = math(notation.symbol(Symbol.Kind.PARAMETER, p));
        notes.add(symbol + " stands for " + escaped(parameters.get(p)) + ".");
      }
    }
    String others = starts.size() < model.nodes() ? ", and the rest are 0" : "";
    String start =
        starts.isEmpty() ? "every " + math("x") + " is 0" : String.join(", ", starts) + others;
    notes.add("At time 0, " + start + ".");
    return notes;
  }

  private static String table(Steps steps) {
    List<String> levels =
        IntStream.range(0, steps.times().length)
            .mapToObj(
                k ->
                    Words.number(steps.values()[k], 6)
                        + " from "
                        + Words.number(steps.times()[k], 6))
            .toList();
    String repeats =
        steps.ends() ? "" : " It repeats every " + Words.number(steps.period(), 6) + ".";
    return " is a table: " + Words.list(levels, LISTED_STEPS) + "." + repeats;
  }

  private String math(String formula) {
    return latex() ? "$" + formula + "$" : formula;
  }

  private String escaped(String name) {
    return latex() ? Latex.text(Words.shorten(name, 200)) : Words.printable(name);
  }

  /** A sentence and the equations that it introduces; nothing if there are none. */
  private String display(String lead, Stream<Line> lines) {
    List<String> rows = new ArrayList<>();
    for (Line line : lines.toList()) {
      StringBuilder row = new StringBuilder("  " + line.left + (latex() ? " &=" : " ="));
      int used = 0;
      for (String term : line.terms) {
        int width =
            latex() ? term.replaceAll("\\\\[a-z,]+|[{}_ ]", "").length() * 3 / 2 : term.length();
        if (used > 0 && used + width > WIDTH) {
          rows.add(row.toString());
          row = new StringBuilder(latex() ? "  &\\quad {}" : " ".repeat(line.left.length() + 4));
          used = 0;
        }
        row.append(' ').append(term);
        used += width + 1;
      }
      rows.add(row.toString());
    }
    String block =
        latex()
            ? "\\begin{align*}\n" + String.join(" \\\\\n", rows) + "\n\\end{align*}"
            : String.join("\n", rows);
    return rows.isEmpty() ? "" : Text.title(lead) + block + "\n\n";
  }
}
