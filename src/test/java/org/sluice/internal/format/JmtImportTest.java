package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Run;
import org.sluice.SteadyState;
import org.sluice.error.InputException;

class JmtImportTest {
  @TempDir Path folder;

  private Network edited(String from, String to) throws IOException {
    return Network.load(
        Fixtures.write(
            folder,
            "m.jsimg",
            Files.readString(Path.of("models/web-farm.jsimg")).replace(from, to)));
  }

  private static SteadyState published(String name) {
    return Network.load(Fixtures.publicData("jmt/" + name + ".jsimg")).steady();
  }

  private static double mean(SteadyState steady, String queue) {
    return steady.mean(queue).orElseThrow();
  }

  @Test
  void serversAndCapacitiesGiveTheirClosedFormsAndThePrintedModelIsTheSame() {
    Network imported = Network.load(Path.of("models/web-farm.jsimg"));
    for (Network network : List.of(imported, Network.parse(imported.yaml()))) {
      assertThat(mean(network.steady(), "Web"))
          .isCloseTo(2 * 0.75 / (1 - 0.75 * 0.75), within(1e-9));
      assertThat(mean(network.steady(), "Database"))
          .isCloseTo(0.6 / 0.4 - 11 * Math.pow(0.6, 11) / (1 - Math.pow(0.6, 11)), within(1e-9));
    }
  }

  @Test
  void whatHasNoEquivalentIsRefusedAndAnApproximationIsAWarning() throws IOException {
    assertThatThrownBy(() -> edited("\"ServiceTunnel\"", "\"Semaphore\""))
        .hasMessageContaining("Semaphore");
    assertThatThrownBy(() -> edited(">drop<", ">retrial<")).hasMessageContaining("retrial");
    assertThat(edited("RandomStrategy", "RoundRobinStrategy").check().warnings())
        .singleElement()
        .asString()
        .contains("round robin");
  }

  @Test
  void aSourceThatPicksTheShortestQueueBecomesADispatcher() throws IOException {
    String text =
        Files.readString(Path.of("models/web-farm.jsimg"))
            .replaceFirst("RandomStrategy", "ShortestQueueLengthRoutingStrategy")
            .replace(
                "source=\"Web\" target=\"Database\"", "source=\"Clients\" target=\"Database\"");
    assertThat(Network.load(Fixtures.write(folder, "m.jsimg", text)).yaml())
        .contains("shortest: [Web, Database]");
  }

  @Test
  void entitiesAreNeverRead() {
    Path secret = Fixtures.write(folder, "secret.txt", "hidden");
    Path file =
        Fixtures.write(
            folder,
            "m.jsimg",
            "<!DOCTYPE sim [<!ENTITY x SYSTEM \"" + secret.toUri() + "\">]><sim>&x;</sim>");
    assertThatThrownBy(() -> Network.load(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("DOCTYPE")
        .hasMessageNotContaining("hidden");
  }

  @Test
  void publicModelsAgreeWithTheirClosedFormsAndWithJmt() {
    assertThat(published("closed_1class_2stat").busy("Queue 1"))
        .isCloseTo(1 - 1.0 / 326, within(1e-10))
        .isCloseTo(0.99726, within(1e-3));
    assertThat(mean(published("open_1class_1stat_mg1fcfs"), "M/G/1-FCFS"))
        .isCloseTo(1.75, within(1e-9))
        .isCloseTo(1.7358, withinPercentage(3));
    assertThat(mean(published("test_rrlb_reference"), "Queue1")).isCloseTo(1.0 / 3, within(1e-9));
    assertThat(
            published("test_RoutingStrategies_Probabilities_reference")
                .busy("Queue 5 Q5 0.7 Sink 0.3"))
        .isCloseTo((0.05 + 0.08 + 0.1) / 0.3, within(1e-9));
  }

  @Test
  @Tag("slow")
  void classesAtFirstComeStationsComeNearWhatJmtStored() {
    SteadyState steady = published("open_3class_4stat");
    Map.of("WebServer", 5.209, "Storage1", 1.487, "Storage2", 13.49, "Storage3", 3.063)
        .forEach(
            (station, simulated) ->
                assertThat(
                        IntStream.range(0, 3)
                            .mapToDouble(k -> mean(steady, station + "/Class" + k))
                            .sum())
                    .isCloseTo(simulated, withinPercentage(15)));
  }

  @Test
  @Tag("slow")
  void switchesRegionsNetsAndForksGiveTheirKnownValues() {
    SteadyState switched = published("closed_2class_2stat_switch");
    assertThat(switched.exact()).isTrue();
    // Six elevenths of the visits are of the first class, and the server is hardly ever idle.
    assertThat(mean(switched, "Delay 1/Class1")).isCloseTo(6.0 / (6 + 2 * 5), within(1e-6));
    assertThat(mean(published("open_1class_1stat_mm1k_fcr"), "M/M/1"))
        .isCloseTo(9 - 12 * Math.pow(0.9, 12) / (1 - Math.pow(0.9, 12)), within(1e-9));
    assertThat(mean(published("preload"), "Place 1")).isCloseTo(0.5, within(1e-9));

    assertThat(
            Network.load(Fixtures.publicData("jmt/open_1class_3stat_fork.jsimg"))
                .run(Fixtures.by(Method.SIMULATION).until(2e6).runs(8).waits())
                .queue("RAID0")
                .total("stay"))
        .isCloseTo(33.8, withinPercentage(4));
  }

  @Test
  void aFullStationBlocksOrKeepsALineOutside() throws IOException {
    assertThat(edited(">drop<", ">BAS blocking<").yaml()).contains("when_full: block");
    assertThat(edited(">drop<", ">waiting queue<").yaml())
        .contains("Database waiting: {queues: [Database], limit: 10}");
  }

  @Test
  void anApproximateTranslationIsNeverCalledExact() throws IOException {
    Network network = edited("RandomStrategy", "RoundRobinStrategy");
    assertThat(network.steady().exact()).isFalse();
    Run run = network.run(Options.defaults().until(5));
    assertThat(run.accuracy().basis()).isEqualTo("unchecked");
    assertThat(run.summary() + network.steady().summary())
        .contains("Approximate: the model was changed")
        .doesNotContain("Exact");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "serverParallelism"><value>1 | "serverParallelism"><value>2 | several servers at once
          <value>true | <value>false | cannot serve
          NumOfServers"><value>1 | NumOfServers"><value>3 | do not add up
          <parameter name="schedulingPolicy"> | <parameter name="advancedFeatures"><subParameter name="vacationStrategy" classPath="x.SingleVacationStrategy"/></parameter><parameter name="schedulingPolicy"> | vacation
          """,
      quoteCharacter = '\'')
  void aSettingThatLeavesItsDefaultIsRefusedByName(String from, String to, String name)
      throws IOException {
    String text =
        Files.readString(Fixtures.REFERENCE.resolve("files/jmt-2025.jsimg")).replace(from, to);
    assertThatThrownBy(() -> Network.load(Fixtures.write(folder, "m.jsimg", text)))
        .hasMessageContaining(name);
  }

  private static String perClass(String name, String entry) {
    return "<parameter name='" + name + "'><refClass>C</refClass>" + entry + "</parameter>";
  }

  private static final String TIMES =
      perClass(
          "ServiceStrategy",
          "<subParameter classPath='ServiceTimeStrategy'><subParameter classPath='Exponential'/>"
              + "<subParameter><subParameter name='lambda'><value>1</value></subParameter>"
              + "</subParameter></subParameter>");
  private static final String ROUTER =
      section("Router", perClass("RoutingStrategy", "<subParameter classPath='RandomStrategy'/>"));
  private static final String TUNNEL = section("ServiceTunnel", "");
  private static final String SERVER =
      section("Server", "<parameter name='maxJobs'><value>1</value></parameter>" + TIMES);
  private static final String FORK =
      section(
          "Fork",
          "<parameter name='jobsPerLink'><value>1</value></parameter>"
              + "<parameter name='block'><value>3</value></parameter>");

  private static String section(String kind, String settings) {
    return "<section className='" + kind + "'>" + settings + "</section>";
  }

  /** A model of one open class along these links. A node's name, less digits, is its kind. */
  private Network linked(String... links) {
    StringBuilder xml =
        new StringBuilder("<sim><userClass name='C' type='open' referenceSource='Source'/>");
    String plain = section("Queue", "");
    Map<String, String> kinds =
        Map.of(
            "Source", section("RandomSource", TIMES) + TUNNEL + ROUTER,
            "Station", plain + SERVER + ROUTER,
            "Router", plain + TUNNEL + ROUTER,
            "Fork", plain + TUNNEL + FORK,
            "StackingFork",
                section(
                        "Queue",
                        perClass("QueuePutStrategy", "<subParameter classPath='HeadStrategy'/>"))
                    + TUNNEL
                    + FORK,
            "Blocker",
                section(
                        "Queue",
                        "<parameter name='size'><value>2</value></parameter>"
                            + perClass(
                                "dropStrategies",
                                "<subParameter><value>BAS blocking</value></subParameter>"))
                    + SERVER
                    + ROUTER);
    Stream.of(links)
        .flatMap(link -> Stream.of(link.split(">")))
        .distinct()
        .forEach(
            name ->
                xml.append(
                    "<node name='"
                        + name
                        + "'>"
                        + kinds.get(name.replaceAll("\\d", ""))
                        + "</node>"));
    for (String link : links) {
      xml.append("<connection source='" + link.replace(">", "' target='") + "'/>");
    }
    return Network.load(Fixtures.write(folder, "m.jsimg", xml + "</sim>"));
  }

  @ParameterizedTest
  @CsvSource({
    "Source>Blocker, Source",
    "Source>Station Station>Router Router>Blocker, Router",
    "Source>Fork Fork>Blocker, Fork"
  })
  void blockingOfANodeWithoutAServerIsRefusedByName(String links, String stalled) {
    assertThatThrownBy(() -> linked(links.split(" ")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("BAS blocking at 'Blocker' would stall '" + stalled + "'");
  }

  @Test
  void aRouterFurtherUpstreamDoesNotStandInTheWayOfBlocking() {
    assertThat(linked("Source>Router", "Router>Station", "Station>Blocker").yaml())
        .contains("when_full: block");
  }

  /**
   * The mean length is that of Pollaczek and Khinchine, from each distribution's textbook moments.
   */
  @ParameterizedTest
  @CsvSource({
    "DeterministicDistr, t=0.5, 0.5, 0.25",
    "Uniform, min=0.2 max=0.8, 0.5, 0.28",
    "Erlang, alpha=4 r=2, 0.5, 0.375",
    "GammaDistr, alpha=2 beta=0.25, 0.5, 0.375",
    "Lognormal, mu=-1 sigma=1, 0.606530659713, 1",
    "HyperExp, p=0.5 lambda1=4 lambda2=2, 0.375, 0.3125",
    "CoxianDistr, phi0=0.5 lambda0=4 lambda1=2, 0.5, 0.5",
    "Weibull, alpha=0.5 r=2, 0.443113462726, 0.25",
    "Pareto, alpha=3 k=0.4, 0.6, 0.48"
  })
  void aServiceTimeKeepsItsMoments(String kind, String parameters, double mean, double square) {
    String values =
        parameters.replaceAll(
            "(\\w+)=(\\S+)", "<subParameter name='$1'><value>$2</value></subParameter>");
    String server =
        SERVER
            .replace("Exponential", kind)
            .replaceFirst("<subParameter name='lambda'>.*?</subParameter>", values);
    String xml =
        """
        <sim><userClass name='C' type='open' referenceSource='In'/>
        <node name='In'>%s</node><node name='Q'>%s</node><connection source='In' target='Q'/></sim>
        """
            .formatted(
                section("RandomSource", TIMES) + TUNNEL + ROUTER,
                section("Queue", "") + server + ROUTER);
    assertThat(mean(Network.load(Fixtures.write(folder, "m.jsimg", xml)).steady(), "Q"))
        .isCloseTo(mean + square / 2 / (1 - mean), within(1e-8));
  }

  @Test
  void everySourceOfAClassMakesCustomers() {
    Run run = linked("Source>Station", "Source2>Station").run(Fixtures.by(Method.FLUID).until(10));
    assertThat(run.queue("Station").total("arrivals")).isCloseTo(20, within(1e-6));
  }

  @Test
  void theOrderOfTheLineAtALimitedForkIsNotDropped() {
    assertThat(linked("Source>Fork", "Fork>Station").yaml()).contains("limit: 3");
    assertThatThrownBy(() -> linked("Source>StackingFork", "StackingFork>Station"))
        .hasMessageContaining("HeadStrategy");
  }
}
