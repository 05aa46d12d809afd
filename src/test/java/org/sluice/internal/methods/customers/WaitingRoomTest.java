package org.sluice.internal.methods.customers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WaitingRoomTest {
  /** It grows and shrinks in turn, so that the ring wraps, closes up and doubles. */
  @Test
  void itKeepsTheOrderOfAList() {
    SplittableRandom random = new SplittableRandom(4);
    WaitingRoom room = new WaitingRoom();
    List<Customer> list = new ArrayList<>();
    for (int step = 0; step < 4000; step++) {
      boolean growing = step % 1000 < 600;
      if (list.isEmpty() || random.nextInt(10) < (growing ? 6 : 3)) {
        Customer customer = new Customer();
        if (random.nextBoolean()) {
          room.addFirst(customer);
          list.add(0, customer);
        } else {
          room.addLast(customer);
          list.add(customer);
        }
      } else {
        switch (random.nextInt(4)) {
          case 0 -> assertThat(room.removeFirst()).isSameAs(list.remove(0));
          case 1 -> assertThat(room.removeLast()).isSameAs(list.remove(list.size() - 1));
          case 2 -> room.remove(list.remove(random.nextInt(list.size())));
          default -> assertThat(list.remove(room.removeAny(random::nextInt))).isTrue();
        }
      }
      List<Customer> found = new ArrayList<>();
      room.forEach(found::add);
      assertThat(found).isEqualTo(list);
      assertThat(room.size()).isEqualTo(list.size());
    }
  }
}
