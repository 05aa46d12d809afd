package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Which methods must accept each random model. The random tests run whichever methods accept a
 * model, so without these tables a new refusal would remove checks and fail nothing.
 *
 * <p>A row has one mark for each seed from 0: "x" if the method accepts that model, and "." if it
 * refuses. A method without a row refuses them all.
 */
class AcceptedModelsTest {
  private static void assertAccepted(IntFunction<String> family, String expected) {
    int seeds = expected.lines().findFirst().orElseThrow().split(" +", -1)[1].length();
    List<List<Method>> accepting =
        IntStream.range(0, seeds)
            .mapToObj(seed -> List.of(Fixtures.supporting(Network.parse(family.apply(seed)))))
            .toList();
    StringBuilder found = new StringBuilder();
    for (Method method : Method.values()) {
      String marks =
          accepting.stream()
              .map(some -> some.contains(method) ? "x" : ".")
              .collect(Collectors.joining());
      if (marks.contains("x")) {
        found.append("%-11s%s\n".formatted(method, marks));
      }
    }
    assertThat(found.toString()).isEqualTo(expected);
  }

  @Test
  void markovModels() {
    assertAccepted(
        RandomNetworks::mixed,
        """
        FLUID      xxx.xxxxxxxxxxxx.xx.xxxx.xxxxx..xx.xxx.xxxxx.x.x.xxxx.xxxxxx.xxx..xxxxx.xxxxxxxx
        CORRECTED  ............................x...........x..............x........................
        MOMENTS    xxx.xxxxxx.xxxxxxxx.xxxxxxx.xxx.x..xxx.xxxxxxxx...xxxxxxxxxx.xxxx.xxxxxxxxxxxxxx
        MARGINAL   xxx.xxxxxxxxxx.xxxxxxxxxx.xxxxx.xx.xxx.xxxxxxxxx.xxxxxxxxx.x..x...xxxxxxx..xxxxx
        PAIR       xxx..xxxxx.xxx.x.xx.xxxx..x.xx..x..xxx.xx.x..xx....xx.xxxx....x...x...xxx..xxxx.
        EXACT      xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        SIMULATION xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        """);
  }

  @Test
  void modelsWithGeneralTimes() {
    assertAccepted(
        RandomNetworks::general,
        """
        FLUID      .x..x.x.x.xxx.x.xx......x.x.x.xx..xx.x..
        MOMENTS    .xx.x.x.x.xxx.xxxx.x..xxxxx.xxxxx.xxxx..
        MARGINAL   .xx.x.x.x.xxx..xxx.x..xxx.xxxxxxx.xxxx..
        PAIR       .............................x....x.....
        EXACT      .......x...................x.x....x.....
        SIMULATION xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        """);
  }

  @Test
  void modelsWithConstantRates() {
    assertAccepted(
        RandomNetworks::constant,
        """
        FLUID      xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        CORRECTED  ............................x.
        MOMENTS    xxxxxxxxxx.xxxxxxxx.xxxxxxx.xx
        MARGINAL   xxx.xxxxxxxxxx.xxxxxxxxxx.xxxx
        PAIR       xxx..xxxxx.xxx.xxxx.xxxxx.x.xx
        EXACT      xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        SIMULATION xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        """);
  }

  @Test
  void modelsThatStartInSteadyState() {
    assertAccepted(
        RandomNetworks::atRest,
        """
        FLUID      xxxxxxxx
        MOMENTS    xxxxxxxx
        MARGINAL   xxx.xxxx
        SIMULATION xxxxxxxx
        """);
  }

  @Test
  void modelsThatHoldCustomers() {
    assertAccepted(
        seed -> new RandomHolding(seed, seed < CrossCheckTest.HOLDING).yaml(),
        """
        FLUID      xxxxxxxxxxx.xxxxxxxxxxxxxxxxxxx.xxxxxxxxxxxxxxxxxxxx.x
        MOMENTS    xxx...xxx.x.x.x.x.x.x.x.xxx...x.x....xx.xxxxx.xxxxx.xx
        MARGINAL   ..........x...........x.................x.............
        EXACT      xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx..................
        SIMULATION xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
        """);
  }

  @Test
  void modelsWhoseRatesReadTheState() {
    assertAccepted(
        seed -> new RandomFeedback(seed).markovian(),
        """
        FLUID      xxxxxxxxxxxx
        MOMENTS    xxxxxxxxxxxx
        MARGINAL   x.x.xxx.xxxx
        EXACT      xxxxxxxxxxxx
        SIMULATION xxxxxxxxxxxx
        """);
  }

  @Test
  void modelsWithClients() {
    assertAccepted(
        seed -> new RandomFeedback(seed).held(),
        """
        MOMENTS    ....x.......x.....x.....
        SIMULATION xxxxxxxxxxxxxxxxxxxxxxxx
        """);
  }
}
