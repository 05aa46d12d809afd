package org.sluice.internal.format.time;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Time zones, by offset, abbreviation or region. */
public final class Zones {
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?:Z|UTC|GMT)? ?([+-])(\\d{1,2}):?(\\d\\d)?(?!\\d).*", Pattern.CASE_INSENSITIVE);

  /** Minutes east of Greenwich. CST is the American one, and BST the British. */
  private static final Map<String, Integer> ABBREVIATED = new HashMap<>();

  static {
    for (String entry :
        ("Z 0,UT 0,UTC 0,GMT 0,WET 0,WEST 60,BST 60,CET 60,MEZ 60,CEST 120,MESZ 120,EET 120,SAST"
                + " 120,EEST 180,MSK 180,SGT 480,HKT 480,AWST 480,JST 540,KST 540,ACST 570,AEST"
                + " 600,ACDT 630,AEDT 660,NZST 720,NZDT 780,EDT -240,EST -300,CDT -300,CST -360,MDT"
                + " -360,MST -420,PDT -420,PST -480,AKDT -480,AKST -540,HST -600")
            .split(",", -1)) {
      int space = entry.indexOf(' ');
      ABBREVIATED.put(entry.substring(0, space), Integer.valueOf(entry.substring(space + 1)));
    }
  }

  private Zones() {}

  /** The zone that this text names; null if it is empty or not known. */
  public static @Nullable ZoneId named(String zone) {
    Integer minutes = ABBREVIATED.get(zone.toUpperCase(Locale.ROOT));
    Matcher offset = OFFSET.matcher(zone);
    if (minutes == null && offset.matches()) {
      int size =
          60 * Integer.parseInt(offset.group(2))
              + (offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3)));
      minutes = offset.group(1).equals("-") ? -size : size;
    }
    try {
      return minutes != null
          ? ZoneOffset.ofTotalSeconds(60 * minutes)
          : ZoneId.of(zone.replace("[", "").replace("]", ""));
    } catch (DateTimeException unknown) {
      return null;
    }
  }

  /** A region whose rules fit all these rows of a file. They say when its clocks change besides. */
  public static <T> Optional<ZoneId> region(List<T> rows, BiPredicate<ZoneRules, T> fits) {
    return ZoneId.getAvailableZoneIds().stream()
        .sorted()
        .map(ZoneId::of)
        .filter(zone -> rows.stream().allMatch(row -> fits.test(zone.getRules(), row)))
        .findFirst();
  }
}
