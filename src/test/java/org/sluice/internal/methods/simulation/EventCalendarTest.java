package org.sluice.internal.methods.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.sluice.internal.util.Doubles;

class EventCalendarTest {
  @Test
  void theFirstEventIsTheEarliestAndOfThoseTheLowest() {
    SplittableRandom random = new SplittableRandom(1);
    EventCalendar calendar = new EventCalendar(13);
    double[] due = Doubles.filled(13, Double.POSITIVE_INFINITY);
    assertThat(calendar.firstTime()).isInfinite();
    for (int step = 0; step < 3000; step++) {
      int event = random.nextInt(due.length);
      due[event] = random.nextInt(6) == 0 ? Double.POSITIVE_INFINITY : random.nextInt(20);
      calendar.set(event, due[event]);
      int first = 0;
      for (int k = 1; k < due.length; k++) {
        first = due[k] < due[first] ? k : first;
      }
      assertThat(calendar.first()).isEqualTo(first);
      assertThat(calendar.firstTime()).isEqualTo(due[first]);
    }
  }
}
