package org.sluice.internal.report.data;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Responses.Count;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Experience.Curve;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;

/** What a run follows besides its queues. JSON and CSV both take their fields from here. */
enum Tracked {
  JOURNEY(Series.OF_A_JOURNEY.stream().map(Series::word)),
  CLIENT(
      Stream.concat(
          Count.ALL.stream().map(Count::word), Series.OF_A_CLIENT.stream().map(Series::word))),
  VARIABLE(Stream.of("mean"));

  /** Stands for a curve that the method cannot follow. */
  private static final Curve MISSING =
      new Curve(new double[0], Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** One of them by one method, with a curve for each of the columns. */
  record Item(String name, List<Curve> curves, Map<String, Double> totals) {
    double value(int column, int time) {
      double[] values = curves.get(column).values();
      return values.length == 0 ? Double.NaN : values[time];
    }
  }

  @SuppressWarnings("ImmutableEnumChecker")
  final List<String> columns;

  Tracked(Stream<String> columns) {
    this.columns = columns.toList();
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Item> items(Model model, Trajectory found) {
    Waits waits = found.waits();
    int count =
        switch (this) {
          case JOURNEY -> waits == null ? 0 : waits.named(model).size();
          case CLIENT -> model.clients().size();
          case VARIABLE -> model.variables().size();
        };
    return IntStream.range(0, count).mapToObj(k -> item(model, found, k)).toList();
  }

  private Item item(Model model, Trajectory found, int k) {
    Waits waits = found.waits();
    List<Curve> curves = new ArrayList<>();
    Map<String, Double> totals = new LinkedHashMap<>();
    if (this == VARIABLE) {
      curves.add(found.responses().variables().get(k));
      return new Item(model.variables().get(k).name(), curves, totals);
    }
    if (this == JOURNEY) {
      Experience met = requireNonNull(waits).journeys().get(k);
      Series.OF_A_JOURNEY.forEach(kind -> curves.add(met.curve(kind)));
      totals.put("arrivals", met.total().offered());
      WaitErrors.OF_A_JOURNEY.forEach(kind -> totals.put(kind.word(), met.total().of(kind)));
      return new Item(model.journeys().get(k).name(), curves, totals);
    }
    Responses.Calls calls = found.responses().clients().get(k);
    Experience met = waits == null ? null : waits.ofClient(model, k);
    curves.addAll(calls.rates());
    Series.OF_A_CLIENT.forEach(kind -> curves.add(met == null ? MISSING : met.curve(kind)));
    Count.ALL.forEach(count -> totals.put(count.word(), calls.total(count)));
    totals.put("open", calls.open());
    for (Series kind : List.of(Series.LATENCY, Series.COMPLETED)) {
      totals.put(kind.word(), met == null ? Double.NaN : met.total().of(kind));
    }
    return new Item(model.clients().get(k).name(), curves, totals);
  }

  void json(Json out, Model model, Trajectory found, ToDoubleFunction<Statistic> margin) {
    List<Item> items = items(model, found);
    out.objects(
        word() + "s",
        items.size(),
        k -> items.get(k).name,
        k -> {
          json(out, items.get(k));
          Consumer<String> own =
              name -> out.put(name, margin.applyAsDouble(statistic(model, k, name)));
          out.object(
              "margins",
              this == VARIABLE
                  ? () -> Stream.of("peak", "peak_time", "lowest", "final").forEach(own)
                  : () ->
                      out.object(
                          "totals",
                          () ->
                              items.get(k).totals.keySet().stream()
                                  .filter(name -> !name.equals("open"))
                                  .forEach(own)));
        });
  }

  /** The times of a client's requests are those of a journey. */
  private Statistic statistic(Model model, int k, String name) {
    boolean timed = this == CLIENT && Count.ALL.stream().map(Count::word).noneMatch(name::equals);
    return timed
        ? new Statistic(Statistic.Owner.JOURNEY, model.journeys().size() + k, name)
        : new Statistic(Statistic.Owner.valueOf(name()), k, name);
  }

  private void json(Json out, Item item) {
    for (int c = 0; c < columns.size(); c++) {
      double[] values = item.curves.get(c).values();
      out.put(columns.get(c), values.length == 0 ? null : values);
    }
    if (this == VARIABLE) {
      Curve curve = item.curves.get(0);
      out.put("peak", curve.peak());
      out.put("peak_time", curve.peakTime());
      out.put("lowest", curve.lowest());
      out.put("final", curve.values()[curve.values().length - 1]);
    } else {
      out.values("peaks", columns.size(), columns::get, c -> item.curves.get(c).peak());
      out.put("totals", item.totals);
    }
  }
}
