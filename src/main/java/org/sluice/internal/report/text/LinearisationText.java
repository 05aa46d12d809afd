package org.sluice.internal.report.text;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.util.Words;

/** What the eigenvalues at a state mean, in words. */
record LinearisationText(Linearisation local, boolean driven) {
  private static final int MAX_TABULATED = 8;

  /** An eigenvalue smaller than this fraction of the Jacobian's norm is 0. */
  private static final double NOTHING = 1e-9;

  String text() {
    List<double[]> values =
        local.spectrum().eigenvalues().stream().filter(value -> value[1] >= 0).toList();
    return (values.isEmpty() ? "" : Text.wrap(slowest(values))) + (local.atRest() ? "" : table());
  }

  private String slowest(List<double[]> eigenvalues) {
    String equilibrium = "the equilibrium" + (driven ? " of the last rates" : "");
    List<String> first = eigenvalues.stream().limit(4).map(Text::complex).toList();
    String text =
        "Slowest eigenvalues at %s: %s. "
            .formatted(local.atRest() ? equilibrium : "this state", String.join(", ", first));
    double[] slowest =
        eigenvalues.stream().filter(value -> !neutral(value)).findFirst().orElse(null);
    if (slowest == null) {
      return text;
    }
    String subject =
        local.atRest()
            ? "A small disturbance"
            : "For the moment, a small difference between two runs";
    String constant = Units.of(local.model()).span(1 / Math.abs(slowest[0]));
    text +=
        "%s %s with a time constant of %s"
            .formatted(subject, slowest[0] < 0 ? "decays" : "grows", constant);
    double[] complex = eigenvalues.stream().filter(value -> value[1] > 0).findFirst().orElse(null);
    if (slowest[1] > 0) {
      text += ", and oscillates with a period of " + period(slowest) + ".";
    } else if (complex != null) {
      text += ". The slowest oscillation has a period of " + period(complex) + ".";
    } else {
      text += ", and does not oscillate.";
    }
    return neutral(eigenvalues.get(0))
        ? text
            + " That leaves out the real part of 0, along which it may stay, as with a conserved"
            + " total."
        : text;
  }

  private String period(double[] eigenvalue) {
    return Units.of(local.model()).span(2 * Math.PI / eigenvalue[1]);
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
    Grid<Integer> grid =
        Grid.of(model.nodes()).column("drift of", model::node).numbers("at", local::shown);
    IntStream.range(0, model.nodes())
        .forEach(j -> grid.numbers("by " + Words.shorten(model.node(j), 12), i -> entries[i][j]));
    return Text.section(grid.rows());
  }
}
