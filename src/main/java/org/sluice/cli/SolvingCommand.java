package org.sluice.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.Method;
import org.sluice.Options;
import org.sluice.error.InputException;
import picocli.CommandLine.Option;

/** A command that computes how a model evolves. */
abstract class SolvingCommand extends ModelCommand {
  @Option(
      names = "--method",
      order = 10,
      split = ",",
      paramLabel = "NAME",
      completionCandidates = MethodNames.class,
      description = "${COMPLETION-CANDIDATES}.")
  List<String> methods = new ArrayList<>();

  @Option(
      names = "--points",
      order = 11,
      paramLabel = "N",
      description = "Output times from 0 to the end (default 201).")
  @Nullable Integer points;

  @Option(
      names = "--accuracy",
      order = 11,
      paramLabel = "X",
      description = "Work until the bound on the error is this small, as in 1%%.")
  @Nullable String accuracy;

  @Option(
      names = "--rtol",
      order = 12,
      paramLabel = "X",
      description = "Relative tolerance (default 1e-6).")
  @Nullable Double rtol;

  @Option(
      names = "--atol",
      order = 13,
      paramLabel = "X",
      description = "Absolute tolerance (default 1e-9).")
  @Nullable Double atol;

  @Option(
      names = "--runs",
      order = 14,
      paramLabel = "N",
      description = "Simulated runs (default: a second or two's worth).")
  @Nullable Integer runs;

  @Option(
      names = "--seed",
      order = 15,
      paramLabel = "S",
      description = "Seed of the simulation (default 1).")
  long seed = 1;

  @Option(
      names = "--correction",
      order = 17,
      paramLabel = "A,B|fit",
      description = "Constants of corrected (default 0.59,0.7).")
  @Nullable String correction;

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(Method.values())
          .map(method -> method.name().toLowerCase(Locale.ROOT))
          .iterator();
    }
  }

  @Override
  final Options options() {
    Options options =
        super.options()
            .methods(methods.stream().map(Method::named).toArray(Method[]::new))
            .seed(seed);
    options = points == null ? options : options.points(points);
    options = accuracy == null ? options : options.accuracy(fraction(accuracy));
    options = rtol == null ? options : options.rtol(rtol);
    options = atol == null ? options : options.atol(atol);
    options = runs == null ? options : options.runs(runs);
    if (correction == null) {
      return options;
    }
    if (correction.equalsIgnoreCase("fit")) {
      return options.fitCorrection();
    }
    String[] constants = correction.split(",", -1);
    if (constants.length != 2 || methods.stream().noneMatch("corrected"::equalsIgnoreCase)) {
      throw new InputException(
          "--correction takes `fit`, or two numbers A,B together with --method corrected");
    }
    return options.correction(
        number(constants[0], "--correction"), number(constants[1], "--correction"));
  }

  /** The options, with intervals of this length unless it is null. */
  final Options options(@Nullable String every) {
    return every == null ? options() : options().every(number(network(), every, "--every"));
  }

  private static double number(String text, String flag) {
    String complaint = flag + " needs a number such as 12 or 0.5, not '" + text + "'";
    return plain(text).orElseThrow(() -> new InputException(complaint));
  }

  /** A bare 1 could mean 1% or 100%, so a number that large needs its sign. */
  private static double fraction(String text) {
    String bare = text.strip().replaceFirst("\\s*%$", "");
    double number = number(bare, "--accuracy");
    boolean percent = bare.length() < text.strip().length();
    if (!percent && number >= 1) {
      throw new InputException(
          "--accuracy needs a percentage such as 1%, or a fraction such as 0.01, not '"
              + text
              + "'");
    }
    return percent ? number / 100 : number;
  }
}
