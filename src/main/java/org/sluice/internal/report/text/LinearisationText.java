package org.sluice.internal.report.text;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.util.Words;

/** What the eigenvalues at a state mean, in words. */
record LinearisationText(Linearisation local, boolean driven) {
  private static final int MAX_TABULATED = 8;

  String text() {
    List<double[]> values =
        local.spectrum().eigenvalues().stream().filter(value -> value[1] >= 0).toList();
    return (values.isEmpty() ? "" : Text.wrap(slowest(values))) + (local.atRest() ? "" : table());
  }

  private String slowest(List<double[]> eigenvalues) {
    String equilibrium = "the equilibrium" + (driven ? " of the last rates" : "");
    Spectrum spectrum = local.spectrum();
    List<double[]> listed =
        spectrum.kind() == Spectrum.Kind.MULTIPLIERS
            ? spectrum.multipliers().stream().filter(value -> value[1] >= 0).toList()
            : eigenvalues;
    String what =
        switch (spectrum.kind()) {
          case OF_A_JACOBIAN -> "Slowest eigenvalues";
          case ROOTS -> "Rightmost characteristic roots";
          case MULTIPLIERS ->
              "Largest multipliers over " + Units.of(local.model()).span(spectrum.period());
        };
    List<String> first = listed.stream().limit(4).map(Text::complex).toList();
    String text =
        "%s at %s: %s. "
            .formatted(what, local.atRest() ? equilibrium : "this state", String.join(", ", first));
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
    return local.spectrum().neutral(eigenvalue);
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
