package org.sluice.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.WaitOptions;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;

/**
 * A sweep as plain data, with every file that its model names, so executors need no shared disk.
 */
final class Shipment implements Serializable {
  private static final long serialVersionUID = 1;

  private record Attachment(String name, byte[] bytes) implements Serializable {}

  private final String file;
  private final String text;
  private final Map<String, Attachment> files = new HashMap<>();
  private final Map<String, Double> parameters;
  private final List<MethodId> methods;
  private final double until;
  private final double accuracy;
  private final int points;
  private final double relative;
  private final double absolute;
  private final int runs;
  private final long seed;
  private final double[] correction;
  private final String solver;
  private final List<Axis> axes;
  private final List<String> queues;
  private final boolean structure;
  private final List<Measure> extras;
  private final boolean details;
  private final WaitOptions watch;

  Shipment(SweepJob job) {
    ModelSource source = job.parametric().source();
    file = source.file();
    text = source.text();
    source.folder().files().forEach((name, named) -> files.put(name, attach(named)));
    parameters = new HashMap<>(job.parametric().settings());
    Request request = job.request();
    methods = List.copyOf(request.methods());
    until = request.until();
    accuracy = request.accuracy();
    points = request.points();
    solver = request.solver();
    Settings settings = request.settings();
    relative = settings.tolerance().relative();
    absolute = settings.tolerance().absolute();
    runs = settings.runs();
    seed = settings.seed();
    correction = settings.correction();
    axes = List.copyOf(job.axes());
    queues = List.copyOf(job.queues());
    structure = job.structure();
    extras = List.copyOf(job.extras());
    details = settings.details();
    watch = settings.waitOptions();
  }

  private static Attachment attach(TextFile file) {
    try (InputStream in = file.open()) {
      return new Attachment(file.name(), in.readAllBytes());
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  SweepJob open() {
    Folder folder =
        new Folder(
            name -> {
              Attachment attached = requireNonNull(files.get(name), name);
              return TextFile.of(attached.name, attached.bytes);
            });
    Settings settings =
        new Settings(
            new Tolerance(relative, absolute),
            runs,
            seed,
            1,
            correction,
            details,
            watch,
            done -> {});
    return new SweepJob(
        new ParametricModel(new ModelSource(file, text, folder), parameters),
        new Request(
            methods, until, points, queues, settings, false, solver, accuracy, Effort.ONE_OF_MANY),
        axes,
        queues,
        structure,
        extras);
  }
}
