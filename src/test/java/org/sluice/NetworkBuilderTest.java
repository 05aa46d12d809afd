package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sluice.error.InputException;

class NetworkBuilderTest {
  @Test
  void anErrorNamesThePartAndTheKey() {
    NetworkBuilder builder =
        Network.builder()
            .queue("web", queue -> queue.service(-7).next("bd", 0.5))
            .queue("db", queue -> queue.set("sevrers", 2))
            .signal(signal -> signal.set("to", "db"));
    assertThatThrownBy(builder::build)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "model: queues.web.service: service is -7",
            "model: queues.web.next.bd: unknown queue 'bd'",
            "model: queues.db.sevrers: unknown key 'sevrers'",
            "model: signals[0]: a signal needs");
  }

  @Test
  void itsYamlIsTheModelAsItWasWhenBuilt() {
    NetworkBuilder builder =
        Network.builder()
            .parameter("load", 3)
            .queue("null", queue -> queue.arrivals("min(load, 5)").service(4.0).next("a: b", 1))
            .queue("a: b", queue -> queue.service(6));
    Network built = builder.build();
    builder.parameter("later", 1);
    Network again = Network.parse(built.yaml());
    assertThat(again.parameters()).containsOnlyKeys("load");
    assertThat(again.steady().mean("null").orElseThrow()).isCloseTo(3, within(1e-9));
    assertThat(again.steady().mean("a: b").orElseThrow()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aValueThatHoldsItselfIsRefused() {
    List<Object> loop = new ArrayList<>();
    loop.add(loop);
    assertThatThrownBy(Network.builder().set("signals", loop)::build)
        .hasMessageContaining("limit of 32");
  }
}
