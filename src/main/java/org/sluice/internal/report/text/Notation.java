package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.expression.Polynomial;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.study.symbolic.Auxiliary;
import org.sluice.internal.study.symbolic.Equations;
import org.sluice.internal.study.symbolic.Symbol;

/**
 * Writes the equations' formulas as text, LaTeX or Python. A user's name is written only where it
 * is safe.
 */
public final class Notation {
  public enum Format {
    TEXT,
    LATEX,
    PYTHON
  }

  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int POWER = 3;
  private static final int ATOM = 4;
  private static final Set<String> GREEK =
      Set.of(
          "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi psi omega"
              .split(" "));

  /** Python's keywords, and the names that the program uses itself. */
  private static final Pattern TAKEN =
      Pattern.compile(
          "False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield|np|brentq|drift|initial|names|until|distribution|steps|clamped|ramp|below|stair|choose|float|int|min|max|len|zip|print|solve_ivp|jacobian|equations|solve|past|bisect|[txn]|[pruflq]\\d+");

  private record Written(String text, int binding) {}

  private final Model model;
  private final Format format;
  private final List<String> parameters;
  private final List<Auxiliary> auxiliaries;
  private boolean ramps;

  /** In Python, the number of each value whose past is read, with how long ago. */
  final Map<Expression.Call, Integer> remembered = new LinkedHashMap<>();

  /** The parameters that the formulas written so far name. */
  final Set<Integer> used = new TreeSet<>();

  Notation(Equations equations, Format format) {
    model = equations.model();
    auxiliaries = equations.auxiliaries();
    this.format = format;
    parameters = List.copyOf(model.parameters().keySet());
  }

  /** What stands for a queue or a variable in a subscript. */
  String index(int node) {
    return subscript(model.node(node), node);
  }

  private String subscript(String name, int place) {
    if (!identifier(name)) {
      return Integer.toString(place + 1);
    }
    return format == Format.LATEX ? "\\mathrm{" + name.replace("_", "\\_") + "}" : name;
  }

  static boolean identifier(String name) {
    return name.matches("[A-Za-z]\\w{0,30}");
  }

  String symbol(Symbol.Kind kind, int index) {
    return switch (kind) {
      case PARAMETER -> {
        used.add(index);
        yield parameter(index);
      }
      case STATE -> format == Format.PYTHON ? "x[" + index + "]" : sub("x", index(index));
      case BUSY -> format == Format.PYTHON ? "r" + index : sub("r", index(index));
      case AVERAGE -> numbered("u", index);
      case AUXILIARY -> auxiliary(index);
      case TABLE -> numbered("f", index) + "(t)";
      case TIME -> "t";
      case LENGTH -> "n";
    };
  }

  /** In Python, those that are integrated follow the variables in the state. */
  private String auxiliary(int index) {
    Auxiliary own = auxiliaries.get(index);
    if (format == Format.PYTHON) {
      long before =
          auxiliaries.stream().limit(index).filter(other -> other.role().integrated()).count();
      return own.role().integrated() ? "x[" + (model.nodes() + before) + "]" : "q" + index;
    }
    String letter =
        switch (own.role()) {
          case SERVED -> "D";
          case WORK -> "S";
          case VARIANCE -> "v";
          case TOKENS -> "k";
          case LATE -> "L";
          case TIMEOUT -> "P";
          case GRANTED -> "g";
          case ATTEMPTS -> "a";
          case FAILURES -> "F";
        };
    List<String> owners =
        Stream.concat(
                model.queues().stream().map(Queue::name),
                model.clients().stream().map(Client::name))
            .toList();
    String owner = subscript(own.owner(), owners.lastIndexOf(own.owner()));
    return sub(
        letter,
        own.number() == 0 ? owner : owner + (format == Format.LATEX ? "," : "_") + own.number());
  }

  private Written ago(Expression.Call call) {
    String time = "t - " + atLeast(write(call.right()), PRODUCT);
    if (format == Format.PYTHON) {
      remembered.putIfAbsent(call, remembered.size());
      return new Written("past(" + remembered.get(call) + ", " + time + ")", ATOM);
    }
    String value = of(call.left());
    return new Written(
        (call.left() instanceof Expression.Name ? value : brackets(value)) + "(" + time + ")",
        ATOM);
  }

  /** Python counts from 0, and a reader from 1. */
  private String numbered(String letter, int index) {
    return format == Format.PYTHON ? letter + index : sub(letter, Integer.toString(index + 1));
  }

  private String sub(String letter, String index) {
    return format == Format.LATEX ? letter + "_{" + index + "}" : letter + "_" + index;
  }

  /** Whether a parameter is written by its own name. */
  boolean named(int index) {
    String name = parameters.get(index);
    return identifier(name)
        && !(format == Format.PYTHON
            ? TAKEN.matcher(name).matches()
            : name.matches("[tn]|[xrufpdaDSvkLPgF]_.*"));
  }

  private String parameter(int index) {
    String name = parameters.get(index);
    if (!named(index)) {
      return numbered("p", index);
    }
    return format != Format.LATEX || name.length() == 1
        ? name
        : GREEK.contains(name) ? "\\" + name : "\\mathit{" + name.replace("_", "\\_") + "}";
  }

  /** Each term with its sign; the first has none if it is positive. */
  List<String> terms(Polynomial sum) {
    List<String> terms = new ArrayList<>();
    var ordered = new ArrayList<>(sum.terms().entrySet());
    ordered.sort(Comparator.comparing(term -> term.getValue() < 0));
    for (var term : ordered) {
      boolean negative = term.getValue() < 0;
      String sign = terms.isEmpty() ? (negative ? "-" : "") : negative ? "- " : "+ ";
      Written size = write(Polynomial.size(term.getKey(), term.getValue()));
      terms.add(sign + atLeast(size, negative ? PRODUCT : SUM));
    }
    return terms.isEmpty() ? List.of("0") : terms;
  }

  String of(Expression expression) {
    return write(expression).text;
  }

  private String atLeast(Written part, int binding) {
    return part.binding >= binding ? part.text : brackets(part.text);
  }

  private String brackets(String text) {
    return format == Format.LATEX ? "\\left(" + text + "\\right)" : "(" + text + ")";
  }

  private String number(double value) {
    String digits = Double.toString(value).replaceFirst("\\.0(?=E|$)", "");
    return format == Format.LATEX
        ? digits.replaceFirst("E(.*)", " \\\\cdot 10^{$1}")
        : digits.replace('E', 'e');
  }

  private Written write(Expression expression) {
    if (expression instanceof Expression.Literal literal) {
      boolean pi = literal.value() == Math.PI;
      return new Written(
          pi ? pick("pi", "\\pi", "np.pi") : number(literal.value()),
          literal.value() < 0 || number(literal.value()).contains("cdot") ? SUM : ATOM);
    }
    if (expression instanceof Expression.Name name) {
      Symbol symbol = Symbol.parse(name.name());
      return new Written(symbol(symbol.kind(), symbol.index()), ATOM);
    }
    Expression.Call call = (Expression.Call) expression;
    if (call.operation() == Operation.AGO) {
      return ago(call);
    }
    boolean soft = format == Format.PYTHON && readsState(call);
    if (!call.choice().isEmpty()) {
      boolean ramped = soft && readsState(call.choice().get(0));
      ramps |= ramped;
      String[] arguments = call.choice().stream().map(this::of).toArray(String[]::new);
      return function("if", ramped ? "choose" : "np.where", arguments);
    }
    Written a = write(call.left());
    Written b = write(call.right());
    if (soft && call.operation().discrete()) {
      ramps = true;
      return new Written(ramp(call.operation(), a.text, b.text), ATOM);
    }
    return switch (call.operation()) {
      case ADD ->
          new Written(
              a.text + (b.text.startsWith("-") ? " - " + b.text.substring(1) : " + " + b.text),
              SUM);
      case SUBTRACT ->
          new Written((a.text.equals("0") ? "-" : a.text + " - ") + atLeast(b, PRODUCT), SUM);
      case MULTIPLY ->
          new Written(
              atLeast(a, PRODUCT)
                  + pick(" * ", Character.isDigit(b.text.charAt(0)) ? " \\cdot " : " \\, ", " * ")
                  + atLeast(b, PRODUCT),
              PRODUCT);
      case DIVIDE ->
          format == Format.LATEX
              ? new Written("\\frac{" + a.text + "}{" + b.text + "}", POWER)
              : new Written(atLeast(a, PRODUCT) + " / " + atLeast(b, POWER), PRODUCT);
      case POWER ->
          new Written(
              atLeast(a, ATOM)
                  + pick("^" + atLeast(b, ATOM), "^{" + b.text + "}", " ** " + atLeast(b, ATOM)),
              POWER);
      case MIN -> function("min", "np.minimum", a.text, b.text);
      case MAX -> function("max", "np.maximum", a.text, b.text);
      case BELOW -> truth(a.text + " < " + b.text);
      case AT_MOST -> truth(a.text + pick(" <= ", " \\le ", " <= ") + b.text);
      case EQUAL -> truth(a.text + pick(" == ", " = ", " == ") + b.text);
      case STEP -> truth("t" + pick(" >= ", " \\ge ", " >= ") + a.text);
      case PULSE -> truth(a.text + pick(" <= ", " \\le ", " <= ") + "t < " + b.text);
      case WHEN -> function("if", "np.where", a.text, b.text, "0");
      case UNLESS -> function("if", "np.where", a.text, "0", b.text);
      case ROUND ->
          function("round", "np.floor", format == Format.PYTHON ? a.text + " + 0.5" : a.text);
      case AGO -> throw new IllegalStateException("a lag is written by itself");
      case ATAN -> function("atan", "np.arctan", a.text);
      case ABS, SQRT, EXP, LOG, SIN, COS, TANH, FLOOR, CEIL ->
          function(call.operation().word(), "np." + call.operation().word(), a.text);
    };
  }

  /** Whether a formula written so far needs Python's ramps. */
  boolean ramps() {
    return ramps;
  }

  private static boolean readsState(Expression expression) {
    return expression instanceof Expression.Call call
        ? readsState(call.left()) || readsState(call.right())
        : expression instanceof Expression.Name name
            && EnumSet.of(
                    Symbol.Kind.STATE, Symbol.Kind.BUSY, Symbol.Kind.AVERAGE, Symbol.Kind.AUXILIARY)
                .contains(Symbol.parse(name.name()).kind());
  }

  /** As {@link Operation#soften} has it. A solver would chatter at a true jump. */
  private static String ramp(Operation jump, String a, String b) {
    return switch (jump) {
      case FLOOR -> "stair(" + a + ")";
      case CEIL -> "(-stair(-(" + a + ")))";
      case ROUND -> "stair(" + a + " + 0.5)";
      case BELOW -> "below(" + a + ", " + b + ")";
      case AT_MOST -> "(1 - below(" + b + ", " + a + "))";
      default -> "(1 - below(" + a + ", " + b + ") - below(" + b + ", " + a + "))";
    };
  }

  private String pick(String text, String latex, String python) {
    return switch (format) {
      case TEXT -> text;
      case LATEX -> latex;
      case PYTHON -> python;
    };
  }

  private Written function(String name, String python, String... arguments) {
    return new Written(
        pick(name, "\\operatorname{" + name + "}", python) + brackets(String.join(", ", arguments)),
        ATOM);
  }

  private Written truth(String test) {
    String text = pick("[" + test + "]", "\\left[" + test + "\\right]", "(1.0 * (" + test + "))");
    return new Written(text, ATOM);
  }
}
