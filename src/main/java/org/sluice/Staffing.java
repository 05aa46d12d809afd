package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sluice.internal.report.StaffingReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.study.staff.Duty;
import org.sluice.internal.study.staff.Roster;
import org.sluice.internal.study.staff.StaffingPlan;

/** The servers that a queue needs in each interval. */
public final class Staffing extends Result {
  private final StaffingReport report;
  private final StaffingPlan staffing;

  Staffing(Claim claim, StaffingReport report) {
    super(claim, report);
    this.report = report;
    staffing = report.staffing();
  }

  /** Returns the servers of each interval, or nothing if no plan meets the goal. */
  public Optional<int[]> servers() {
    return staffing.met() ? Optional.of(staffing.plan().servers().clone()) : Optional.empty();
  }

  /** Returns the sum of the servers times the lengths of their intervals, if there is a plan. */
  public OptionalDouble serverTime() {
    return optional(staffing.met() ? staffing.plan().serverTime() : Double.NaN);
  }

  /**
   * Returns a measure of each interval under the plan, by its name in {@link QueueRun#intervals}.
   */
  public double[] intervals(String measure) {
    return QueueRun.column(staffing.plan().periods(), measure);
  }

  /**
   * Returns a measure of each interval, such as servers, under the plan that steady-state formulas
   * give. It is empty with shifts, and for a goal on a journey or on another queue, which they know
   * nothing of.
   */
  public double[] erlang(String measure) {
    Roster erlang = staffing.erlang();
    return erlang == null ? new double[0] : QueueRun.column(erlang.periods(), measure);
  }

  /**
   * Some people who work the same shift.
   *
   * @param shift its name in the model, or empty
   * @param cost of all of them
   */
  public record Crew(String shift, double start, double length, int count, double cost) {}

  /**
   * Returns who works when, in order of time. It is empty unless shifts were asked for and found.
   */
  public List<Crew> roster() {
    return staffing.cover().stream()
        .flatMap(
            cover ->
                IntStream.range(0, cover.counts().length)
                    .mapToObj(d -> crew(cover.duties().get(d), cover.counts()[d])))
        .toList();
  }

  private static Crew crew(Duty duty, int count) {
    return new Crew(
        duty.shift().name(), duty.start(), duty.shift().length(), count, count * duty.cost());
  }

  /** Returns the accuracy of the measures. */
  public ErrorBound accuracy() {
    return new ErrorBound(report.accuracy());
  }

  /** Draws the two plans, and what each reaches. */
  public BufferedImage chart() {
    return report.figure().image();
  }
}
