package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.util.Words;

/** What the eigenvalues at a state mean, in words. */
record LinearisationText(Linearisation local, boolean driven) {
  private static final int MAX_TABULATED = 8;

  /** An eigenvalue smaller than this share of the Jacobian's size is 0. */
  private static final double NOTHING = 1e-9;

  String text() {
    List<double[]> eigenvalues =
        local.spectrum().eigenvalues().stream().filter(value -> value[1] >= 0).toList();
    String where =
        local.atRest()
            ? " at the equilibrium" + (driven ? " of the last rates" : "")
            : " at this state";
    return (eigenvalues.isEmpty()
            ? ""
            : Text.wrap(
                "Slowest eigenvalues"
                    + where
                    + ": "
                    + eigenvalues.stream()
                        .limit(4)
                        .map(Text::complex)
                        .collect(Collectors.joining(", "))
                    + ". "
                    + meaning(eigenvalues)
                    + (neutral(eigenvalues.get(0)) && !eigenvalues.stream().allMatch(this::neutral)
                        ? " That leaves out the real part of 0, along which it may stay, as with a"
                            + " conserved total."
                        : "")))
        + (local.atRest() ? "" : table());
  }

  private String meaning(List<double[]> eigenvalues) {
    Units units = Units.of(local.model());
    return eigenvalues.stream()
        .filter(value -> !neutral(value))
        .findFirst()
        .map(
            slowest ->
                (local.atRest()
                        ? "A small disturbance "
                        : "For the moment, a small gap between two runs ")
                    + (slowest[0] < 0 ? "fades" : "grows")
                    + " with a time constant of "
                    + units.span(1 / Math.abs(slowest[0]))
                    + (slowest[1] > 0
                        ? ", and swings with a period of "
                            + units.span(2 * Math.PI / slowest[1])
                            + "."
                        : eigenvalues.stream()
                            .filter(value -> value[1] > 0)
                            .findFirst()
                            .map(
                                oscillation ->
                                    ". The slowest swing has a period of "
                                        + units.span(2 * Math.PI / oscillation[1])
                                        + ".")
                            .orElse(", and does not swing.")))
        .orElse("");
  }

  private boolean neutral(double[] eigenvalue) {
    return Math.abs(eigenvalue[0]) <= NOTHING * local.spectrum().scale();
  }

  private String table() {
    Model model = local.model();
    if (model.nodes() > MAX_TABULATED) {
      return Text.wrap("--json lists the Jacobian's entries, and --out draws them.");
    }
    double[][] entries = new double[model.nodes()][model.nodes()];
    local.matrix().forEach((i, j, value) -> entries[i][j] += value);
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                Stream.of("drift of", "at"),
                IntStream.range(0, entries.length)
                    .mapToObj(j -> "by " + Words.shorten(model.node(j), 12)))
            .toList());
    IntStream.range(0, entries.length)
        .forEach(
            i ->
                rows.add(
                    Stream.concat(
                            Stream.of(model.node(i), Text.cell(local.shown(i))),
                            DoubleStream.of(entries[i]).mapToObj(Text::cell))
                        .toList()));
    return "\n" + Text.table(rows);
  }
}
