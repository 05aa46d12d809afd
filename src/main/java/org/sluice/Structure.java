package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.report.StructureReport;
import org.sluice.internal.report.chart.JacobianChart;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.structure.Edge;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.structure.StabilityMargins;

/**
 * What the signs of the fluid model's Jacobian prove. An empty verdict could not be proved either
 * way.
 */
public final class Structure extends Result {
  /** The names of the verdicts. */
  public static final List<String> VERDICTS = Monotonicity.VERDICTS;

  private final Monotonicity structure;
  private final @Nullable StabilityMargins margins;

  Structure(Claim claim, StructureReport report) {
    super(claim, report);
    structure = report.structure();
    margins = report.found().margins();
  }

  /** Returns whether more work in one queue never means less in another. */
  public Optional<Boolean> cooperative() {
    return Optional.ofNullable(structure.cooperative().holds());
  }

  /** Returns whether no queue ever raises another. */
  public Optional<Boolean> competitive() {
    return Optional.ofNullable(structure.competitive().holds());
  }

  /** Returns whether counting some queues downwards makes it cooperative. */
  public Optional<Boolean> cooperativeAfterFlip() {
    return Optional.ofNullable(structure.cooperative().afterFlip());
  }

  /** Returns whether counting some queues downwards makes it competitive. */
  public Optional<Boolean> competitiveAfterFlip() {
    return Optional.ofNullable(structure.competitive().afterFlip());
  }

  /** Returns whether every queue moves every other, through some path. */
  public Optional<Boolean> irreducible() {
    return Optional.ofNullable(structure.irreducible());
  }

  /** Returns whether the summed distance between two trajectories never grows. */
  public Optional<Boolean> nonExpansive() {
    return Optional.ofNullable(structure.signs().nonExpansive());
  }

  /** Returns whether every start leads to one equilibrium. */
  public Optional<Boolean> globallyStable() {
    return Optional.ofNullable(structure.globallyStable());
  }

  /**
   * Returns how one queue or variable moves another, not counting delayed edges: +, -, mixed,
   * unknown, or 0 for not at all.
   */
  public String sign(String from, String to) {
    int source = node(structure.model(), from);
    int target = node(structure.model(), to);
    return structure.signs().edges().stream()
        .filter(edge -> edge.from() == source && edge.to() == target && !edge.delayed())
        .map(Edge::sign)
        .findFirst()
        .orElse(Sign.NONE)
        .word();
  }

  /**
   * Returns the eigenvalues at the equilibrium, slowest first, each as its real and imaginary part.
   */
  public List<double[]> eigenvalues() {
    return structure.spectrum().eigenvalues().stream().map(double[]::clone).toList();
  }

  /**
   * Returns how fast one queue or variable moves the drift of another, at the state in question if
   * there is one.
   */
  public OptionalDouble jacobian(String from, String to) {
    Linearisation local = structure.local();
    int column = node(structure.model(), from);
    int row = node(structure.model(), to);
    if (local == null) {
      return OptionalDouble.empty();
    }
    double[] entry = {0};
    local.matrix().forRow(row, (i, j, value) -> entry[0] += j == column ? value : 0);
    return optional(entry[0]);
  }

  /** Returns one of the {@link #VERDICTS} by its name; empty if it is not proved either way. */
  public Optional<Boolean> verdict(String name) {
    String known = named(name, VERDICTS, own -> own, "verdict");
    return Optional.ofNullable(structure.verdicts().get(VERDICTS.indexOf(known)));
  }

  /**
   * Returns the longest delay at which the equilibrium changes its stability, if the model has a
   * lag or a sampled variable and there is one.
   */
  public OptionalDouble criticalDelay() {
    return margins == null ? OptionalDouble.empty() : optional(margins.criticalDelay());
  }

  /** Returns the same as a factor on the response to what is read late. */
  public OptionalDouble criticalGain() {
    return margins == null ? OptionalDouble.empty() : optional(margins.gain());
  }

  /** Draws the Jacobian at that state, and its eigenvalues. */
  public Optional<BufferedImage> chart() {
    return Optional.ofNullable(structure.local())
        .map(local -> new JacobianChart(local).figure().image());
  }

  /** Draws the sign graph. */
  public String svg() {
    return new SignGraph(structure).svg();
  }
}
