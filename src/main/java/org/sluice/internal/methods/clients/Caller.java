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
 * fraction of a short queue can be late.
 */
final class Caller {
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
  private final AttemptFlow attempts;
  private final Retries retries;
  private final List<Schedule> probabilities;
  final CallLog log;
  private QueueConditions[] conditions;

  /** For each cohort, its attempts of each kind, and the fraction of it that is still under way. */
  private final double[][] sent;

  private final double[] underWay;

  /** The attempts of each kind that were dropped in the last tick, and may be retried. */
  private final double[] failures;

  private final double[] rates = new double[Responses.Count.ALL.size()];

  /**
   * For each of the {@link #queues}, the rate at which attempts are cancelled there in this tick.
   */
  final double[] cancelling;

  private int cohort;
  private long count;
  private double[] quietInputs = {};
  private double[] quietOutputs = {};
  private long quietFor;

  Caller(Problem problem, Client client, double start) {
    model = problem.model();
    this.client = client;
    int ticks = client.cancels() ? TICKS_IF_CANCELLING : TICKS;
    tick = client.limit() / ticks;
    underWay = new double[ticks + 1];
    attempts = new AttemptFlow(problem.compiled(), client, tick, ticks + 1);
    retries = new Retries(client, tick);
    probabilities =
        model.rules().stream()
            .filter(rule -> rule.kind() == Rule.Kind.SHARE)
            .map(Schedule.class::cast)
            .toList();
    log = new CallLog(problem);
    conditions = new QueueConditions[attempts.queues.length];
    Arrays.fill(
        conditions,
        problem.start() == null
            ? QueueConditions.AT_FIRST
            : new QueueConditions(1, RemainingWork.NONE, Double.POSITIVE_INFINITY, 0, 0));
    sent = new double[ticks + 1][client.kinds()];
    failures = new double[client.kinds()];
    cancelling = new double[conditions.length];
    count = (long) Math.ceil(start / tick);
  }

  int[] queues() {
    return attempts.queues;
  }

  double tick() {
    return tick;
  }

  /** When the next tick begins. */
  double next() {
    return count * tick;
  }

  /** The rate of all its attempts in this tick, and of the retries among them. */
  double attempting() {
    return rates[Responses.Count.ATTEMPTS.index()];
  }

  double retrying() {
    return Math.max(0, attempting() - rates[Responses.Count.REQUESTS.index()]);
  }

  /** Goes through the next tick, at whose start the fluid stands. */
  void advance(Fluid fluid, double requests) {
    conditions = conditionsAfter(tick, fluid);
    cohort = (cohort + 1) % sent.length;
    int oldest = (cohort + 1) % sent.length;
    for (int k = 0; client.cancels() && k < cancelling.length; k++) {
      cancelling[k] = attempts.holds(k, oldest);
    }
    attempts.advance(cohort, conditions, fluid.gauges());
    attempts.forget(oldest);
    // The oldest cohort's timeouts are spread over this tick, so half of what ends in it ends in
    // time.
    attempts.served[oldest] /= 2;
    attempts.failed[oldest] /= 2;
    double late = Math.max(0, underWay[oldest] - attempts.served[oldest] - attempts.failed[oldest]);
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
    updateQuiet(describe(conditions, fluid));
  }

  /** Takes out those who left in this tick, and returns how many succeeded. */
  private double depart() {
    Work.spend(600 + 3.0 * sent.length * failures.length);
    Arrays.fill(failures, 0);
    double succeeded = 0;
    for (int c = 0; c < sent.length; c++) {
      succeeded += attempts.served[c] * Doubles.sum(sent[c]);
      Doubles.addMultiple(failures, attempts.failed[c], sent[c]);
      underWay[c] -= attempts.served[c] + attempts.failed[c];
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

  private QueueConditions[] conditionsAfter(double span, Fluid fluid) {
    QueueConditions[] later = new QueueConditions[conditions.length];
    Arrays.setAll(
        later,
        k -> conditions[k].after(span, model.queue(attempts.queues[k]), attempts.queues[k], fluid));
    return later;
  }

  private double[] describe(QueueConditions[] met, Fluid fluid) {
    Doubles numbers = new Doubles();
    numbers.add(Math.log(fluid.gauges().now(client.arrivals()) + Doubles.TINY));
    for (int k = 0; k < met.length; k++) {
      if (attempts.reached[k]) {
        met[k].describe(client.limit(), model.queue(attempts.queues[k]).abandon(), numbers);
      }
    }
    probabilities.forEach(probability -> numbers.add(fluid.gauges().now(probability)));
    return numbers.toArray();
  }

  private void updateQuiet(double[] met) {
    double[] now = new double[rates.length + 1];
    Arrays.setAll(
        now,
        k ->
            k < rates.length ? Math.log(rates[k] + attempting() + Doubles.TINY) : retries.tokens());
    // A budget that drains however slowly is not in steady state.
    if (alike(met, quietInputs)
        && alike(now, quietOutputs)
        && now[rates.length] == quietOutputs[rates.length]) {
      quietFor++;
    } else {
      quietInputs = met;
      quietOutputs = now;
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
  boolean quiet() {
    return quietFor > sent.length + retries.longest();
  }

  /**
   * Whether it still would be with the fluid as it stands at this later time. If not, it is no
   * longer quiet.
   */
  boolean stillQuiet(double time, Fluid fluid) {
    quietFor =
        alike(describe(conditionsAfter(Math.max(0, time - next()), fluid), fluid), quietInputs)
            ? quietFor
            : 0;
    return quiet();
  }

  /** Repeats the last tick up to this time, at which the fluid stands. */
  void skipTo(double time, Fluid fluid) {
    long ticks = (long) ((time - next()) / tick);
    if (ticks > 0) {
      conditions = conditionsAfter(ticks * tick, fluid);
      record(ticks);
    }
  }
}
