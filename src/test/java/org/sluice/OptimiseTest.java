package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.error.InputException;

class OptimiseTest {
  private static final String DESK =
      """
      parameters: {staff: 3, room: 2}
      until: 10
      queues:
        desk: {arrivals: '3 + 3 * pulse(2, 5)', service: 1, servers: staff, capacity: staff + room}
      """;

  private static double loss(Network network) {
    return network.run(Fixtures.by(Method.EXACT)).queue("desk").total("loss");
  }

  @ParameterizedTest
  @CsvSource({"3, 1", "7, 0.3"})
  void theBestCountsAreThoseThatEnumerationFinds(int price, double limit) {
    Network desk = Network.parse(DESK);
    double least = Double.POSITIVE_INFINITY;
    for (int staff = 1; staff <= 12; staff++) {
      for (int room = 0; room <= 12 && price * staff + room < least; room++) {
        least =
            loss(desk.with("staff", staff).with("room", room)) <= limit
                ? price * staff + room
                : least;
      }
    }
    Optimum best =
        desk.minimise(
            Options.defaults(),
            price + " * staff + room",
            "desk.loss <= " + limit,
            "staff=1:12",
            "room=0:12");
    assertThat(best.objective()).isEqualTo(least);
    assertThat(loss(Network.parse(best.yaml()))).isLessThanOrEqualTo(limit);
  }

  /** The cost {@code mu + 4 L} with {@code L = 1 / (mu - 1)} is least at 3, where it is 5. */
  @Test
  void aRateIsThatOfTheSquareRootRule() {
    Optimum best =
        Network.parse("parameters: {mu: 8}\nuntil: 60\nqueues: {a: {arrivals: 1, service: mu}}")
            .maximise(Options.defaults(), "-mu - 4 * a.final", "", "mu=1.5:10");
    assertThat(best.values("mu")[0]).isCloseTo(3, within(0.03));
    assertThat(best.objective()).isCloseTo(-5, within(1e-3));
  }

  /**
   * With endless servers, the last interval's arrivals are the most likely to be there at the end.
   */
  @Test
  void aScheduleAdmitsItsCustomersAsEarlyAsItCan() {
    Optimum best =
        Network.parse(
                """
                parameters: {admit: 5}
                until: 4
                queues: {a: {arrivals: admit, service: 0.5, servers: 1000}}
                """)
            .minimise(
                Fixtures.by(Method.MOMENTS), "a.final", "a.arrivals >= 25", "admit=0:10 every 1");
    assertThat(best.values("admit")).containsExactly(new double[] {10, 10, 5, 0}, within(0.02));
    assertThat(Network.parse(best.yaml()).run().queue("a").total("arrivals"))
        .isCloseTo(25, within(0.01));
  }

  @Test
  void theNearestMissIsGivenWhenNothingIsFeasible() {
    Optimum best =
        Network.parse(DESK).minimise(Options.defaults(), "staff", "desk.loss <= 0.01", "staff=1:4");
    assertThat(best.feasible()).isFalse();
    assertThat(best.values("staff")).containsExactly(4);
  }

  @Test
  void aMisspeltMeasureIsNamed() {
    assertThatThrownBy(
            () -> Network.parse(DESK).minimise(Options.defaults(), "desk.peek", "", "staff=1:4"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("peek");
  }
}
