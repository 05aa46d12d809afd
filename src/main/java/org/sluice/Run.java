package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.report.RunReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Product;
import org.sluice.internal.report.html.RunView;

/** How a network evolves, by one or more methods. */
public final class Run extends Result {
  private final RunReport report;
  private final Analysis analysis;
  private final Places places;

  Run(Claim claim, RunReport report) {
    super(claim, report);
    this.report = report;
    analysis = report.run().analysis();
    places = new Places(analysis.model(), analysis.problem().reported());
  }

  /** Returns the accuracy of the leading method's answer. */
  public ErrorBound accuracy() {
    return new ErrorBound(analysis.accuracy().about(analysis.model()));
  }

  /**
   * Returns the fraction of simulated runs that end far behind a deadline, or with a client down,
   * if any do.
   */
  public OptionalDouble collapsed() {
    return analysis.collapse().stream().mapToDouble(Trajectory.Collapse::fraction).findFirst();
  }

  /** Returns the output times. */
  public double[] times() {
    return analysis.problem().times().clone();
  }

  /** Returns the methods used, the most accurate first. */
  public List<Method> methods() {
    return analysis.results().stream().map(solution -> Method.of(solution.method())).toList();
  }

  /** Returns one queue by the most accurate method used. */
  public QueueRun queue(String name) {
    return new QueueRun(analysis, analysis.best(), places.of(name));
  }

  /** Returns one queue by one of the methods used. */
  public QueueRun queue(String name, Method method) {
    return new QueueRun(analysis, solution(method), places.of(name));
  }

  /** Returns one journey by the most accurate method used. */
  public JourneyRun journey(String name) {
    return journey(name, methods().get(0));
  }

  /** Returns one journey by one of the methods used. */
  public JourneyRun journey(String name, Method method) {
    Waits waits = solution(method).trajectory().waits();
    List<Experience> followed = waits == null ? List.of() : waits.journeys();
    List<Journey> named = analysis.model().journeys().stream().limit(followed.size()).toList();
    return new JourneyRun(followed.get(indexOf(name, named, Journey::name, "journey")));
  }

  /** Returns one client by the most accurate method used. */
  public ClientRun client(String name) {
    return client(name, methods().get(0));
  }

  /** Returns one client by one of the methods used. */
  public ClientRun client(String name, Method method) {
    Trajectory found = solution(method).trajectory();
    int client = indexOf(name, analysis.model().clients(), Client::name, "client");
    return new ClientRun(
        found.responses().clients().get(client),
        found.waits() == null ? null : found.waits().ofClient(analysis.model(), client));
  }

  /** Returns a variable's mean at each output time, by the most accurate method used. */
  public double[] variable(String name) {
    return variable(name, methods().get(0));
  }

  /** Returns a variable's mean at each output time, by one of the methods used. */
  public double[] variable(String name, Method method) {
    int variable = indexOf(name, analysis.model().variables(), Variable::name, "variable");
    return solution(method).trajectory().responses().variables().get(variable).values().clone();
  }

  /** Returns the accuracy of the leading method's waits and journeys, over tenths of the run. */
  public ErrorBound waitAccuracy() {
    return new ErrorBound(analysis.best().ofWaits().about(analysis.model()));
  }

  /**
   * Returns a method's largest difference from the most accurate one, over max(1, that queue's
   * peak).
   */
  public double distance(Method method) {
    return analysis.distance(solution(method));
  }

  /** Returns how long a method took, in seconds. */
  public double seconds(Method method) {
    return solution(method).seconds();
  }

  /** Returns the steady state under the rates at the end time, if one could be computed. */
  public Optional<SteadyState> steady() {
    return report.run().steady().map(found -> new SteadyState(claim.as(Product.STEADY), found));
  }

  /** Draws the trajectories over the steady state. */
  public BufferedImage chart() {
    return report.figure().image();
  }

  /**
   * Returns the finding, the curves and the network's diagram as JSON, ready for a page to draw.
   * Like the wording of the summary, its layout may change; {@link #json} keeps its fields.
   */
  public String view() {
    return new RunView(report.run(), warnings()).json();
  }

  /** Returns the fraction of runs that end in a deadlock, if any were seen to. */
  public OptionalDouble deadlockShare() {
    return analysis.deadlock().stream().mapToDouble(Deadlocks.Found::fraction).findFirst();
  }

  private Solution solution(Method method) {
    return named(method.name(), analysis.results(), own -> own.method().name(), "method");
  }
}
