package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Comparator;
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
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.symbolic.Auxiliary;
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
    Notation notation = new Notation(equations, format);
    Model model = equations.model();
    boolean random = equations.method() == MethodId.MOMENTS;
    String opening =
        "%s: the %s equations. Each %s is a queue's %s%s."
            .formatted(
                escaped(model.name()),
                random ? "moment" : "fluid",
                math("x"),
                random ? "random length" : "mean length",
                model.variables().isEmpty() ? "" : ", or a variable");
    List<Line> drifts =
        IntStream.range(random ? model.size() : 0, model.nodes())
            .filter(i -> equations.samples().stream().noneMatch(own -> own.node() == i))
            .mapToObj(i -> drift(notation, i))
            .toList();
    StringBuilder text = new StringBuilder(random ? moments(notation, opening) : "");
    text.append(display(random ? "Between events," : opening, drifts.stream()));
    equations.samples().forEach(sample -> text.append(sample(notation, sample)));
    for (Auxiliary.Role role : Auxiliary.Role.values()) {
      text.append(
          display(
              meaning(role),
              IntStream.range(0, equations.auxiliaries().size())
                  .filter(k -> equations.auxiliaries().get(k).role() == role)
                  .boxed()
                  .sorted(Comparator.comparingInt(k -> equations.auxiliaries().get(k).number()))
                  .map(k -> auxiliary(notation, k))));
    }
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
    return new Line(
        rate(notation.symbol(Symbol.Kind.STATE, i)), notation.terms(equations.drifts().get(i)));
  }

  private String rate(String symbol) {
    return latex() ? "\\dot{" + symbol.charAt(0) + "}" + symbol.substring(1) : "d" + symbol + "/dt";
  }

  private String moments(Notation notation, String opening) {
    List<Line> events = new ArrayList<>();
    for (Equations.Jump jump : equations.jumps()) {
      String number = Integer.toString(events.size() / 2 + 1);
      List<String> changes = new ArrayList<>();
      jump.changes()
          .forEach(
              (i, change) ->
                  changes.add(
                      notation.of(change)
                          + (latex() ? " \\text{ at } " : " at ")
                          + notation.index(i)
                          + ","));
      changes.set(changes.size() - 1, changes.get(changes.size() - 1).replaceFirst(",$", ""));
      events.add(
          new Line(latex() ? "r_{" + number + "}" : "r_" + number, notation.terms(jump.rate())));
      events.add(new Line(latex() ? "s_{" + number + "}" : "s_" + number, changes));
    }
    Stream<Line> laws =
        latex()
            ? Stream.of(
                new Line("\\dot{m}", List.of("\\sum_e \\operatorname{E}(s_e r_e)")),
                new Line(
                    "\\dot{C}",
                    List.of(
                        "\\sum_e \\operatorname{Cov}(s_e r_e, x) + \\operatorname{Cov}(x, s_e r_e)"
                            + " + \\operatorname{E}(s_e s_e^T r_e)")))
            : Stream.of(
                new Line("dm/dt", List.of("sum of E(s r)")),
                new Line("dC/dt", List.of("sum of Cov(s r, x) + Cov(x, s r) + E(s s' r)")));
    return display(
            opening + " Their means " + math("m") + " and covariances " + math("C") + " follow",
            laws)
        + display(
            "The sums run over these events. Each comes at a rate %s, and changes the lengths by %s, which for a batch of random size is its mean."
                .formatted(math("r"), math("s")),
            events.stream())
        + Text.title(
            "Sluice closes these equations. It takes each length's distribution from its mean and"
                + " its variance, and each factor of a rate as its regression on the lengths.");
  }

  private String sample(Notation notation, Equations.Sample sample) {
    String symbol = notation.symbol(Symbol.Kind.STATE, sample.node());
    String later = sample.delay().equals(Algebra.ZERO) ? "" : " + " + notation.of(sample.delay());
    return display(
        "%s is constant between its changes. At each time %s that is a multiple of %s, a sample sets"
            .formatted(math(symbol), math("t"), math(notation.of(sample.every()))),
        Stream.of(new Line(symbol + "(t" + later + ")", List.of(notation.of(sample.value())))));
  }

  private Line auxiliary(Notation notation, int k) {
    Auxiliary own = equations.auxiliaries().get(k);
    String symbol = notation.symbol(Symbol.Kind.AUXILIARY, k);
    // A long formula may be broken before any sign, but in LaTeX not inside a bracket.
    String value = notation.of(own.value());
    return new Line(
        own.role().integrated() ? rate(symbol) : symbol,
        latex() ? List.of(value) : List.of(value.split(" (?=[-+/] )", -1)));
  }

  private static String meaning(Auxiliary.Role role) {
    return switch (role) {
      case SERVED -> "The customers that a queue has served since time 0 are counted by";
      case WORK -> "The services that a queue could have made since time 0 are counted by";
      case VARIANCE ->
          "The variance of the number that an attempt waits for starts at 0, and grows no faster"
              + " than customers come and go:";
      case TOKENS -> "A budget starts full, and its tokens follow";
      case LATE ->
          "Those who leave a queue are late if fewer have been served than had come one deadline"
              + " ago:";
      case TIMEOUT ->
          "An attempt needs the work of those ahead of it and its own, taken as a constant plus an"
              + " exponential amount. Sluice's own curves, which follow the wait and the service"
              + " apart, differ a little. One that was admitted a timeout ago is still unanswered"
              + " with probability";
      case GRANTED -> "The fraction of the failures that are retried is";
      case ATTEMPTS -> "A client makes its first, second and later attempts at the rates";
      case FAILURES -> "They fail at the rates";
    };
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
        notes.add(
            symbol
                + " is held at "
                + bounds
                + " while its "
                + (variable.sampled() ? "samples" : "rate")
                + " would take it beyond.");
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
    notes.add(
        "At time 0" + (model.lagged().isEmpty() ? "" : " and before it") + ", " + start + ".");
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
