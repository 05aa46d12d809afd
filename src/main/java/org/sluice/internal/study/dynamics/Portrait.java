package org.sluice.internal.study.dynamics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;

/**
 * The fluid's flow in the plane of two nodes. Every curve is its two coordinates, as users see
 * them, with NaN at its breaks.
 *
 * @param ranges the two ends of each axis
 * @param others the other nodes that move; with any, the plane is a slice and the paths are
 *     projected
 * @param sliceAtEquilibrium whether that slice goes through an equilibrium, and not the initial
 *     state
 * @param own the path from the model's initial state
 * @param arrows each as a place and the drift there
 * @param nullclines where each of the two stands still
 * @param border between starts that end differently; null if finding it would take too long
 */
public record Portrait(
    Model model,
    int[] axes,
    double[][] ranges,
    int[] others,
    boolean sliceAtEquilibrium,
    List<FixedPoint> equilibria,
    double[][] own,
    List<double[][]> paths,
    List<double[]> arrows,
    List<double[][]> nullclines,
    double @Nullable [][] border) {}
