package org.sluice.internal.methods.clients;

import java.util.Arrays;
import java.util.List;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * One client of a fluid. Its attempts are followed in cohorts, a tick apart, through the waits and
 * services that the fluid's distributions give. What is left of a cohort at the timeout fails, so a
 * share of a short queue can be late.
 */
public final class Caller {
  /**
   * The ticks in one timeout. Where attempts are cancelled, the last few decide how much work is
   * wasted.
   */
  private static final int TICKS = 32;

  private static final int TICKS_IF_CANCELLING = 64;

  /** Ticks are skipped while nothing that matters to an attempt moves by more than this. */
  private static final double QUIET = 1e-4;

  private final Model model;
  private final Client client;
  private final double tick;
  private final Transit transit;
  private final Retries retries;
  private final List<Schedule> probabilities;
  public final CallLog log;
  private Pace[] paces;

  /** For each cohort, its attempts of each kind, and the share of it that is still under way. */
  private final double[][] sent;

  private final double[] underWay;

  /** The attempts of each kind that were dropped in the last tick, and may be retried. */
  private final double[] failures;

  private final double[] rates = new double[Responses.Count.ALL.size()];

  /**
   * For each of the {@link #queues}, the rate at which attempts are cancelled there in this tick.
   */
  public final double[] cancelling;

  private int cohort;
  private long count;
  private double[] anchor = {};
  private double[] outcome = {};
  private long quietFor;

  public Caller(Problem problem, Client client, double start) {
    model = problem.model();
    this.client = client;
    int ticks = client.cancels() ? TICKS_IF_CANCELLING : TICKS;
    tick = client.limit() / ticks;
    underWay = new double[ticks + 1];
    transit = new Transit(problem.compiled(), client, tick, ticks + 1);
    retries = new Retries(client, tick);
    probabilities =
        model.rules().stream()
            .filter(rule -> rule.kind() == Rule.Kind.SHARE)
            .map(Schedule.class::cast)
            .toList();
    log = new CallLog(problem);
    paces = new Pace[transit.queues.length];
    Arrays.fill(
        paces,
        problem.start() == null
            ? Pace.AT_FIRST
            : new Pace(1, Need.NONE, Double.POSITIVE_INFINITY, 0, 0));
    sent = new double[ticks + 1][client.kinds()];
    failures = new double[client.kinds()];
    cancelling = new double[paces.length];
    count = (long) Math.ceil(start / tick);
  }

  public int[] queues() {
    return transit.queues;
  }

  public double tick() {
    return tick;
  }

  /** When the next tick begins. */
  public double next() {
    return count * tick;
  }

  /** The rate of all its attempts in this tick, and of the retries among them. */
  public double attempting() {
    return rates[Responses.Count.ATTEMPTS.index()];
  }

  public double retrying() {
    return Math.max(0, attempting() - rates[Responses.Count.REQUESTS.index()]);
  }

  /** Goes through the next tick, at whose start the fluid stands. */
  public void advance(Fluid fluid, double requests) {
    paces = pacesAfter(tick, fluid);
    cohort = (cohort + 1) % sent.length;
    int oldest = (cohort + 1) % sent.length;
    for (int k = 0; client.cancels() && k < cancelling.length; k++) {
      cancelling[k] = transit.holds(k, oldest);
    }
    transit.advance(cohort, paces, fluid.gauges());
    transit.forget(oldest);
    // The oldest cohort's timeouts are spread over this tick, so half of what ends in it ends in
    // time.
    transit.served[oldest] /= 2;
    transit.failed[oldest] /= 2;
    double late = Math.max(0, underWay[oldest] - transit.served[oldest] - transit.failed[oldest]);
    double scale =
        late * Doubles.sum(sent[oldest]) / tick / (Doubles.sum(cancelling) + Doubles.TINY);
    Arrays.setAll(cancelling, k -> cancelling[k] * scale);
    double[] timedOut = new double[failures.length];
    Doubles.addMultiple(timedOut, late, sent[oldest]);
    Arrays.fill(sent[cohort], 0);
    sent[cohort][0] = requests;
    underWay[cohort] = 1;
    underWay[oldest] -= late;
    rates[Responses.Count.FAILURES.index()] =
        retries.advance(requests, timedOut, failures, sent[cohort]) / tick;
    rates[Responses.Count.REQUESTS.index()] = requests / tick;
    rates[Responses.Count.ATTEMPTS.index()] = Doubles.sum(sent[cohort]) / tick;
    rates[Responses.Count.GOODPUT.index()] = depart() / tick;
    record(1);
    watch(describe(paces, fluid));
  }

  /** Takes out those who left in this tick, and returns how many succeeded. */
  private double depart() {
    Work.spend(600 + 3.0 * sent.length * failures.length);
    Arrays.fill(failures, 0);
    double succeeded = 0;
    for (int c = 0; c < sent.length; c++) {
      succeeded += transit.served[c] * Doubles.sum(sent[c]);
      Doubles.addMultiple(failures, transit.failed[c], sent[c]);
      underWay[c] -= transit.served[c] + transit.failed[c];
    }
    if (client.after(failures.length - 1) < 0) {
      rates[Responses.Count.FAILURES.index()] += failures[failures.length - 1] / tick;
      failures[failures.length - 1] = 0;
    }
    return succeeded;
  }

  private void record(long ticks) {
    double open = retries.paused + Doubles.sum(failures);
    for (int c = 0; c < sent.length; c++) {
      open += underWay[c] * Doubles.sum(sent[c]);
    }
    log.add(count * tick, (count + ticks) * tick, rates, open, retries.granted);
    count += ticks;
  }

  private Pace[] pacesAfter(double span, Fluid fluid) {
    Pace[] later = new Pace[paces.length];
    Arrays.setAll(
        later, k -> paces[k].after(span, model.queue(transit.queues[k]), transit.queues[k], fluid));
    return later;
  }

  private double[] describe(Pace[] met, Fluid fluid) {
    Doubles numbers = new Doubles();
    numbers.add(Math.log(fluid.gauges().now(client.arrivals()) + Doubles.TINY));
    for (int k = 0; k < met.length; k++) {
      if (transit.reached[k]) {
        met[k].describe(client.limit(), model.queue(transit.queues[k]).abandon(), numbers);
      }
    }
    probabilities.forEach(probability -> numbers.add(fluid.gauges().now(probability)));
    return numbers.toArray();
  }

  private void watch(double[] met) {
    double[] now = new double[rates.length + 1];
    Arrays.setAll(
        now,
        k ->
            k < rates.length ? Math.log(rates[k] + attempting() + Doubles.TINY) : retries.tokens());
    // A budget that drains however slowly is not at rest.
    if (alike(met, anchor) && alike(now, outcome) && now[rates.length] == outcome[rates.length]) {
      quietFor++;
    } else {
      anchor = met;
      outcome = now;
      quietFor = 0;
    }
  }

  private static boolean alike(double[] a, double[] b) {
    boolean alike = a.length == b.length;
    for (int k = 0; alike && k < a.length; k++) {
      alike = Math.abs(a[k] - b[k]) <= QUIET;
    }
    return alike;
  }

  /** Whether every tick has been alike for as long as the client remembers. */
  public boolean quiet() {
    return quietFor > sent.length + retries.longest();
  }

  /**
   * Whether it still would be with the fluid as it stands at this later time. If not, it is no
   * longer quiet.
   */
  public boolean stillQuiet(double time, Fluid fluid) {
    quietFor =
        alike(describe(pacesAfter(Math.max(0, time - next()), fluid), fluid), anchor)
            ? quietFor
            : 0;
    return quiet();
  }

  /** Repeats the last tick up to this time, at which the fluid stands. */
  public void skipTo(double time, Fluid fluid) {
    long ticks = (long) ((time - next()) / tick);
    if (ticks > 0) {
      paces = pacesAfter(ticks * tick, fluid);
      record(ticks);
    }
  }
}
