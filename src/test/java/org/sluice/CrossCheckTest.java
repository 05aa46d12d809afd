package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.internal.equations.Branch;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Reading;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.marginal.MarginalSolver;
import org.sluice.internal.methods.moments.MomentSolver;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.BatchMeans;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;

/** The methods against each other, on seeded random models that mix every feature. */
class CrossCheckTest {
  private static final int MARKOV = 70;
  private static final int GENERAL = 40;
  private static final int AT_REST = 8;
  static final int HOLDING = 36;
  private static final int FEEDBACK = 12;

  /** Their chains take seconds. */
  private static final List<Integer> SLOW = List.of(11, 26);

  /** Mixes of rules on which docs/moments.md says that it fails. The default run must notice. */
  private static final List<List<String>> BEYOND_THE_MOMENTS =
      List.of(
          List.of("service: '1 + length(q1)'", "3 - busy_servers(q0)"),
          List.of("service: '1 + length(q1)'", "1 + tanh("),
          List.of("if(waiting(q0, 0.6) < 1", "q1: 'length(q1) <= 1'"));

  private static final int RUNS = 4000;
  private static final List<String> FLOWS =
      List.of("arrivals", "throughput", "loss", "abandonment", "removal");

  private static final List<Method> WITH_COVARIANCES = List.of(Method.MOMENTS, Method.MARGINAL);

  private static final Pattern STEADY_ARRIVALS =
      Pattern.compile("arrivals: '?(\\d\\.\\d+)'?([,}])");
  private static String log = "";

  static IntStream markov() {
    return IntStream.range(0, MARKOV);
  }

  static IntStream general() {
    return IntStream.range(0, GENERAL);
  }

  static IntStream atRest() {
    return IntStream.range(0, AT_REST);
  }

  static Stream<String> chains() {
    return Stream.concat(
        Stream.concat(
            markov().mapToObj(RandomNetworks::mixed),
            IntStream.range(0, FEEDBACK).mapToObj(seed -> new RandomFeedback(seed).markovian())),
        IntStream.range(0, HOLDING)
            .filter(seed -> !SLOW.contains(seed))
            .mapToObj(seed -> new RandomHolding(seed, true).yaml()));
  }

  static Stream<String> beyondChains() {
    return Stream.concat(
        general().mapToObj(RandomNetworks::general),
        IntStream.range(HOLDING, 3 * HOLDING / 2)
            .mapToObj(seed -> new RandomHolding(seed, false).yaml()));
  }

  static Stream<String> withClients() {
    return IntStream.range(0, 2 * FEEDBACK).mapToObj(seed -> new RandomFeedback(seed).held());
  }

  static Stream<String> withClientsForTheMoments() {
    return withClients()
        .filter(yaml -> Network.parse(yaml).check().refusal(Method.MOMENTS).isEmpty())
        .limit(Fixtures.THOROUGH ? Long.MAX_VALUE : 1);
  }

  static Stream<Arguments> largeWithClients() {
    return Fixtures.seeds(0, FEEDBACK)
        .mapToObj(seed -> new RandomFeedback(seed).large())
        .flatMap(
            yaml -> Stream.of(Method.FLUID, Method.MOMENTS).map(ode -> Arguments.of(ode, yaml)));
  }

  static Stream<String> someChains() {
    return some(chains().toList());
  }

  static Stream<String> someBeyondChains() {
    return some(beyondChains().toList());
  }

  static Stream<String> someWithClients() {
    return some(withClients().toList());
  }

  static Stream<String> someWithLags() {
    return Fixtures.seeds(0, 2 * FEEDBACK).mapToObj(seed -> new RandomFeedback(seed).lagged());
  }

  static Stream<String> withSteadyArrivals() {
    return chains().filter(yaml -> STEADY_ARRIVALS.matcher(yaml).find());
  }

  static Stream<String> someWithSteadyArrivals() {
    List<String> models = withSteadyArrivals().limit(30).toList();
    return Fixtures.seeds(0, models.size()).mapToObj(models::get);
  }

  /** A dense log, thinned to the same rates, is all but a Poisson process. */
  private static String replayed(String yaml) {
    return STEADY_ARRIVALS
        .matcher(yaml)
        .replaceAll("arrivals: {file: '" + log + "', holds: events, scale: $1 / 200}$2");
  }

  @BeforeAll
  static void writeLog(@TempDir Path folder) {
    String rows =
        IntStream.range(0, 1000).mapToObj(k -> "\n" + k / 200).collect(Collectors.joining());
    log = Fixtures.write(folder, "log.csv", "time" + rows).toString().replace('\\', '/');
  }

  /** The sampled seeds, and every other model that has a feature which those lack. */
  private static Stream<String> some(List<String> models) {
    List<String> chosen =
        new ArrayList<>(Fixtures.seeds(0, models.size()).mapToObj(models::get).toList());
    Set<Feature> covered = EnumSet.noneOf(Feature.class);
    chosen.forEach(yaml -> covered.addAll(featuresOf(yaml)));
    models.stream().filter(yaml -> covered.addAll(featuresOf(yaml))).forEach(chosen::add);
    return chosen.stream();
  }

  private static Set<Feature> featuresOf(String yaml) {
    return Fixtures.compile(yaml).features().all();
  }

  private static Run byEveryMethod(Network network) {
    Method[] methods = Fixtures.supporting(network);
    return network.run(Fixtures.by(methods).runs(RUNS).points(5).threads(1));
  }

  /** A new feature fails here until one of the models that this build runs has it. */
  @Test
  void theModelsHoldEveryFeature() {
    assertThat(
            Stream.of(
                    someChains(),
                    someBeyondChains(),
                    someWithClients(),
                    someWithLags(),
                    someWithSteadyArrivals().map(CrossCheckTest::replayed),
                    atRest().mapToObj(RandomNetworks::atRest))
                .flatMap(models -> models)
                .flatMap(yaml -> featuresOf(yaml).stream())
                .distinct())
        .containsExactlyInAnyOrder(Feature.values());
  }

  @ParameterizedTest
  @MethodSource("someChains")
  void theOtherMethodsAgreeWithTheChain(String yaml) {
    Network network = Network.parse(yaml);
    Run run = byEveryMethod(network);
    assertConserves(network, run);
    // Where each of two queues sets the other's rate of service, the regression is far off.
    if (!(yaml.contains("service: '1 + length(q1)'") && yaml.contains("3 - busy_servers(q0)"))) {
      // The worst errors measured are 0.091 where customers are held, and 0.058 elsewhere.
      assertCovariancesFollow(
          network, run, Method.EXACT, Fixtures.compile(yaml).holds() ? 0.11 : 0.07);
    }
    for (String name : network.queues()) {
      QueueRun exact = run.queue(name, Method.EXACT);
      QueueRun simulated = run.queue(name, Method.SIMULATION);
      for (int t = 0; t < 5; t++) {
        assertThat(simulated.mean()[t])
            .as(network.yaml())
            .isCloseTo(
                exact.mean()[t], within(1e-5 + 4.5 * exact.series("sd")[t] / Math.sqrt(RUNS)));
      }
      for (String flow : FLOWS) {
        assertThat(simulated.total(flow))
            .as(flow + " in " + network.yaml())
            .isCloseTo(exact.total(flow), within(0.15));
      }
      if (network.queues().size() == 2 && run.methods().contains(Method.PAIR)) {
        assertThat(run.queue(name, Method.PAIR).mean())
            .as(network.yaml())
            .containsExactly(exact.mean(), within(1e-4));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("someWithSteadyArrivals")
  void aThinnedLogAgreesWithTheChainOfPoissonArrivals(String yaml) {
    Network network = Network.parse(replayed(yaml));
    Run exact = Network.parse(yaml).run(Fixtures.by(Method.EXACT).points(5));
    Run run = byEveryMethod(network);
    assertConserves(network, run);
    for (String name : network.queues()) {
      for (int t = 0; t < 5; t++) {
        assertThat(run.queue(name, Method.SIMULATION).mean()[t])
            .as(network.yaml())
            .isCloseTo(
                exact.queue(name).mean()[t],
                within(1e-5 + 4.5 * exact.queue(name).series("sd")[t] / Math.sqrt(RUNS)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("someBeyondChains")
  void beyondTheChainEveryMethodConservesCustomersAndCovariancesStayNearSimulation(String yaml) {
    Network network = Network.parse(yaml);
    Run run = byEveryMethod(network);
    assertConserves(network, run);
    // These methods do not know how much of an interrupted service is left.
    boolean interrupted =
        network
            .yaml()
            .lines()
            .anyMatch(line -> line.contains("service_time") && line.contains("servers: {steps"));
    if (!interrupted) {
      // The worst errors measured are 0.147 where customers are held, and 0.069 elsewhere.
      assertCovariancesFollow(
          network, run, Method.SIMULATION, Fixtures.compile(yaml).holds() ? 0.17 : 0.09);
    }
  }

  private static void assertCovariancesFollow(
      Network network, Run run, Method truth, double limit) {
    for (Method method : run.methods()) {
      if (WITH_COVARIANCES.contains(method)) {
        assertThat(
                Fixtures.error(
                    network,
                    name -> run.queue(name, method).mean(),
                    name -> run.queue(name, truth).mean()))
            .as(method + " in " + network.yaml())
            .isLessThan(limit);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("atRest")
  void aCounterStartsFromItsInitialLengthBesideANetworkAtRest(int seed) {
    Network network = Network.parse(RandomNetworks.atRest(seed));
    Run run = byEveryMethod(network);
    assertConserves(network, run);
    for (Method method : run.methods()) {
      double[] counted = run.queue("counted", method).mean();
      assertThat(counted[0]).as(method + " in " + network.yaml()).isCloseTo(1, within(1e-9));
      // The feeder is an M/M/1 queue at rest, so it passes on 0.5 a unit of time from the start.
      assertThat(counted[4])
          .as(method + " in " + network.yaml())
          .isCloseTo(2, within(method == Method.SIMULATION ? 0.07 : 1e-3));
    }
  }

  /**
   * At 95% confidence, more than three of forty would fail once in seven trials; more than five,
   * once in seventy.
   */
  @Test
  @Tag("slow")
  void theBoundsOfAShortSimulationHoldAgainstTheChain() {
    Map<Method, Integer> broken = new EnumMap<>(Method.class);
    for (int seed = 0; seed < 40; seed++) {
      Network network = Network.parse(RandomNetworks.mixed(seed));
      Options options = Options.defaults().points(41).threads(1);
      Run exact = network.run(options.methods(Method.EXACT));
      Method ode = Fixtures.supporting(network)[0];
      Run run =
          network.run(
              ode == Method.SIMULATION
                  ? options.methods(ode).runs(300).seed(seed)
                  : options.methods(ode, Method.SIMULATION).runs(300).seed(seed));
      for (Method method : run.methods()) {
        double error =
            Fixtures.error(
                network, name -> run.queue(name, method).mean(), name -> exact.queue(name).mean());
        double bound =
            (Double)
                Fixtures.at(
                    Fixtures.json(run.json()),
                    "methods." + method.name().toLowerCase(Locale.ROOT) + ".error");
        assertThat(bound).as(network.yaml()).isLessThan(error + 0.5);
        broken.merge(method, error > bound ? 1 : 0, Integer::sum);
      }
    }
    assertThat(broken)
        .containsKeys(Method.FLUID, Method.SIMULATION)
        .allSatisfy((method, count) -> assertThat(count).as("%s", method).isLessThanOrEqualTo(5));
  }

  /**
   * A simulated mean is smoothed over time, so its flows are held to the lengths that the runs
   * ended with.
   */
  private static void assertSimulationConserves(Network network) {
    Trajectory simulated = new SimulationSolver().solve(Fixtures.posed(network.yaml(), 300));
    for (int k = 0; k < network.queues().size(); k++) {
      BatchMeans lengths = simulated.runs().batches().of(k);
      double[] flows = simulated.totals()[k];
      assertThat(2 * flows[Flow.ARRIVALS.index()] - DoubleStream.of(flows).sum())
          .as(network.yaml())
          .isCloseTo(lengths.average(4, 4).value() - lengths.average(0, 0).value(), within(1e-9));
    }
  }

  private static void assertConserves(Network network, Run run) {
    assertSimulationConserves(network);
    for (Method method : run.methods()) {
      if (WITH_COVARIANCES.contains(method)) {
        assertPossible(network, run, method);
        // These integrate a hundred times more coarsely than is asked, so a finer run must show
        // that nothing else is lost.
        assertBalances(network, run, method, 0.01);
        assertBalancesWhenFine(network, method);
      } else if (method != Method.SIMULATION) {
        // Where an event touches three queues, pair's flows are part of its approximation.
        boolean closes = method != Method.PAIR || !touchesThreeQueues(network);
        assertBalances(network, run, method, closes ? 1e-4 : 0.02);
      }
    }
  }

  private static void assertBalancesWhenFine(Network network, Method method) {
    Problem problem = Fixtures.posed(network.yaml(), 0);
    Solver solver = method == Method.MOMENTS ? new MomentSolver() : new MarginalSolver();
    // The moments leave up to 2.3e-4, which a still finer tolerance does not remove.
    double allowed = method == Method.MOMENTS ? 5e-4 : 1e-4;
    Trajectory found =
        solver.solve(problem.with(problem.settings().withTolerance(new Tolerance(3e-8, 3e-10))));
    for (int k = 0; k < network.queues().size(); k++) {
      double[] flows = found.totals()[k];
      assertThat(2 * flows[Flow.ARRIVALS.index()] - DoubleStream.of(flows).sum())
          .as(method + " in " + network.yaml())
          .isCloseTo(found.means().last(k) - found.means().get(0, k), within(allowed));
    }
  }

  private static void assertBalances(Network network, Run run, Method method, double within) {
    for (String name : network.queues()) {
      QueueRun queue = run.queue(name, method);
      assertThat(2 * queue.total("arrivals") - FLOWS.stream().mapToDouble(queue::total).sum())
          .as(method + " in " + network.yaml())
          .isCloseTo(queue.finalMean() - queue.mean()[0], within(within));
    }
  }

  /** Means and percentiles lie between the floor and the capacity, and in order. */
  private static void assertPossible(Network network, Run run, Method method) {
    for (Queue bounds : Fixtures.compile(network.yaml()).model().queues()) {
      QueueRun queue = run.queue(bounds.name(), method);
      String where = method + " at " + bounds.name() + " in " + network.yaml();
      for (int t = 0; t < run.times().length; t++) {
        assertThat(queue.mean()[t])
            .as(where)
            .isBetween(bounds.floor() - 1e-4, bounds.capacity() + 1e-4);
        assertThat(queue.series("sd")[t]).as(where).isFinite().isNotNegative();
        assertThat(
                new double[] {
                  bounds.floor(),
                  queue.series("p50")[t],
                  queue.series("p95")[t],
                  queue.series("p99")[t],
                  bounds.capacity()
                })
            .as(where)
            .isSorted();
      }
    }
  }

  private static boolean touchesThreeQueues(Network network) {
    List<Branch> branches = new ArrayList<>();
    Branches.forEach(Fixtures.compile(network.yaml()).process(), Reading.RANDOM, branches::add);
    return branches.stream().anyMatch(branch -> branch.queues().length > 2);
  }

  private static void assertAccounted(ClientRun client, double within, String yaml) {
    assertThat(client.total("goodput") + client.total("failures") + client.open())
        .as(yaml)
        .isCloseTo(client.total("requests"), within(within * client.total("requests")));
    assertThat(client.total("attempts")).as(yaml).isGreaterThanOrEqualTo(client.total("requests"));
  }

  @ParameterizedTest
  @MethodSource("someWithClients")
  void everyRequestHasSucceededOrBeenGivenUpOrIsOpen(String yaml) {
    Network network = Network.parse(yaml);
    Responses.Calls calls =
        new SimulationSolver().solve(Fixtures.posed(yaml, 300)).responses().clients().get(0);
    assertThat(
            calls.total(Responses.Count.GOODPUT)
                + calls.total(Responses.Count.FAILURES)
                + calls.open())
        .as(yaml)
        .isPositive()
        .isCloseTo(calls.total(Responses.Count.REQUESTS), within(1e-9));
    assertSimulationConserves(network);
  }

  @ParameterizedTest
  @MethodSource("withClientsForTheMoments")
  void theMomentsFollowClientsAndVariablesAmongHeldCustomers(String yaml) {
    Network network = Network.parse(yaml);
    Run run = byEveryMethod(network);
    // Where attempts are cancelled at a limit, the queues' flows balance only roughly.
    assertPossible(network, run, Method.MOMENTS);
    assertAccounted(run.client("app", Method.MOMENTS), 1e-3, yaml);
    assertCovariancesFollow(network, run, Method.SIMULATION, 0.1);
  }

  @ParameterizedTest
  @MethodSource("largeWithClients")
  void theEquationsFollowClientsAndVariablesAtScale(Method ode, String yaml) {
    Network network = Network.parse(yaml);
    Run run = network.run(Fixtures.by(ode, Method.SIMULATION).runs(24).points(13));
    ClientRun found = run.client("app", ode);
    ClientRun simulated = run.client("app", Method.SIMULATION);
    // The equations skip ticks that differ by less than this.
    assertAccounted(found, 1e-4, yaml);
    assertAccounted(simulated, 1e-12, yaml);
    for (String count : List.of("attempts", "goodput", "failures")) {
      assertThat(found.total(count))
          .as(count + " in " + yaml)
          .isCloseTo(simulated.total(count), within(0.05 * simulated.total("attempts")));
    }
    QueueRun db = run.queue("db", Method.SIMULATION);
    assertThat(run.queue("db", ode).mean())
        .as(yaml)
        .containsExactly(db.mean(), within(0.1 * db.peak()));
    assertThat(run.variable("v", ode))
        .as(yaml)
        .containsExactly(run.variable("v", Method.SIMULATION), within(0.1 * db.peak() / 20));
    // What the client sends is what the queues are given.
    QueueRun web = run.queue("web", ode);
    assertThat(
            web.total("arrivals") - (yaml.contains("web: 0.1") ? 0.1 * web.total("throughput") : 0))
        .as(yaml)
        .isCloseTo(found.total("attempts"), within(1e-3 * found.total("attempts")));
  }

  @ParameterizedTest
  @MethodSource("someWithLags")
  void withLagsEveryMethodConservesCustomersAndTheMomentsStayNearSimulation(String yaml) {
    Network network = Network.parse(yaml);
    Run run = byEveryMethod(network);
    if (!yaml.contains("clients")) {
      assertThat(run.methods()).as(yaml).contains(Method.FLUID, Method.MOMENTS, Method.SIMULATION);
      assertConserves(network, run);
    }
    if (BEYOND_THE_MOMENTS.stream().noneMatch(rules -> rules.stream().allMatch(yaml::contains))) {
      assertCovariancesFollow(network, run, Method.SIMULATION, 0.1);
    } else {
      double error =
          Fixtures.error(
              network,
              name -> run.queue(name, Method.MOMENTS).mean(),
              name -> run.queue(name, Method.SIMULATION).mean());
      assertThat(
              error < 0.1
                  || !"moments".equals(Fixtures.at(Fixtures.json(network.run().json()), "best")))
          .as(yaml)
          .isTrue();
    }
  }
}
