package org.sluice.internal.methods.customers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Removal;

class LineTest {
  private final CustomerRecords records = new CustomerRecords();

  private static Line line(String keys) {
    Queue queue = Fixtures.compile("queues: {a: {" + keys + "}}").model().queue(0);
    return new Line(queue, new SplittableRandom(5)::nextLong, count -> 0, count -> 0);
  }

  private Customer join(Line line, double now) {
    Customer customer = records.make(now);
    line.add(customer, now, records.ticket());
    return customer;
  }

  @Test
  void anInterruptedCustomerResumesWithTheWorkThatIsLeft() {
    Line line = line("service_time: {deterministic: 4}");
    Customer first = join(line, 0);
    line.settle(0, 2, 1);
    Customer second = join(line, 1);
    assertThat(line.settle(1, 2, 1)).isEqualTo(4);
    // The later one loses its server with 2.5 to go.
    line.settle(2.5, 1, 1);
    assertThat(line.waiting()).isEqualTo(1);
    assertThat(line.remove(Removal.Pick.FINISHED)).isSameAs(first);
    assertThat(line.settle(4, 1, 1)).isEqualTo(6.5);
    assertThat(second.started).isEqualTo(1);
    assertThat(line.takeServerTime(5)).isEqualTo(5 + 1.5);
  }

  @Test
  void aChangeOfPaceRescalesTheRemainingService() {
    Line line = line("service_time: {deterministic: 4}");
    join(line, 0);
    line.settle(0, 1, 1);
    assertThat(line.settle(1, 1, 0.5)).isEqualTo(7);
    assertThat(line.settle(3, 1, 0)).isInfinite();
    assertThat(line.settle(10, 1, 2)).isEqualTo(11);
  }

  @Test
  void thoseWhoWaitAbandonInTheOrderOfTheirDeadlines() {
    Line line = line("service: 1, patience: {uniform: [1, 9]}");
    List<Customer> waiting = new ArrayList<>();
    IntStream.range(0, 40).forEach(k -> waiting.add(join(line, 0)));
    line.settle(0, 3, 1);
    waiting.subList(0, 3).clear();
    line.withdraw(waiting.remove(17));
    double last = 1;
    while (!waiting.isEmpty()) {
      assertThat(line.nextToGiveUp()).isBetween(last, 9.0);
      last = line.nextToGiveUp();
      assertThat(waiting.remove(line.remove(Removal.Pick.WAITING))).isTrue();
    }
    assertThat(line.nextToGiveUp()).isInfinite();
    assertThat(line.busy()).isEqualTo(3);
  }
}
