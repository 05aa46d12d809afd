package org.sluice.internal.format.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampsTest {
  /** java.time writes each moment, and is the reference for what the text means. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "uuuu-MM-dd'T'HH:mm:ss", "uuuu-MM-dd HH:mm:ss'Z'", "uuuu-MM-dd'T'HH:mm:ss.SSS'+02:00'",
            "d/M/uuuu h:mm:ss a",
        "uuuuMMdd'T'HHmmss", "uuuuMMddHHmmss", "ddMMMuuuu:HH:mm:ss",
            "EEE MMM d HH:mm:ss 'CET' uuuu",
        "dd-MMM-uuuu hh.mm.ss a", "EEEE, MMMM d, uuuu 'at' H:mm:ss",
            "'['dd/MMM/uuuu:HH:mm:ss '-0700]'"
      })
  void eachSpellingReadsBackAsItWasWritten(String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    for (long second : new SplittableRandom(1).longs(200, 0, 2_000_000_000).toArray()) {
      LocalDateTime moment = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
      String text = format.format(moment);
      assertThat(Timestamps.read(text, DateOrder.DAY_FIRST).local()).as(text).isEqualTo(moment);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026-02-29T10:00:00", "2026-03-04 10:60", "2026-13-01", "noonish", "12"})
  void whatIsNoTimeIsNotRead(String text) {
    assertThat(Timestamps.any(text)).isNull();
  }

  @Test
  void aSpreadsheetsFirstDayIsNoDate() {
    assertThat(Timestamps.any("1899-12-30T09:30:00")).isEqualTo(new Stamp(null, 34_200, ""));
  }
}
