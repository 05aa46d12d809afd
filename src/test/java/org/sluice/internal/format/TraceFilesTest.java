package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.report.text.TraceText;
import org.sluice.internal.util.Words;

/** Traces as other programs export them. A slash between spaces stands for a line end. */
class TraceFilesTest {
  @TempDir Path folder;

  private Model load(String rows, String keys, String top) {
    Fixtures.write(folder, "t.csv", rows.replace(" / ", "\n") + "\n");
    String yaml = "{" + top + ", queues: {a: {arrivals: {file: t.csv, " + keys + "}}}}";
    return new ModelSource("m.yaml", yaml, Folder.beside(folder.resolve("m.yaml"))).model(Map.of());
  }

  private Model load(String rows, String keys) {
    return load(rows, keys, "time_unit: min");
  }

  /** Each time at which the rate changes, and the new rate. */
  static String steps(Model model) {
    Schedule arrivals = model.queue(0).arrivals();
    Steps steps = arrivals instanceof Replay log ? log.rate() : (Steps) arrivals;
    int last = steps.times().length - 1;
    // A trace of rates ends with a step that changes nothing.
    boolean idle =
        last > 0 && steps.values()[last] == steps.values()[last - 1] && steps.values()[last] > 0;
    return IntStream.rangeClosed(0, idle ? last - 1 : last)
        .mapToObj(k -> Words.number(steps.times()[k], 8) + ":" + Words.number(steps.values()[k], 8))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          Date,Time,n / 2026-03-04,23:30,30 / 2026-03-05,00:00,60 | 2026-03-04T23:30
          Interval,Date,n / 11:30 PM,3/14/2026,30 / 12:00 AM,3/15/2026,60 | 2026-03-14T23:30
          Date,Interval,n / 2026-03-04,08:00 - 08:30,30 / ,08:30 - 09:00,60 | 2026-03-04T08:00
          Date,Interval,n / 2026-03-04 00:00:00,830,30 / 2026-03-04 00:00:00,900,60 | 2026-03-04T08:30
          year,month,day,hour,minute,n / 2026,Feb,28,23,30,30 / 2026,Mar,1,0,0,60 | 2026-02-28T23:30
          Day,Time,n / Sun,23:30,30 / Mon,00:00,60 | 23:30
          Day,Time,n / 1,23:30,30 / 2,00:00,60 | 23:30
          time,n / 23:30,30 / 00:00,60 | 23:30
          time,n / 23:30,30 / 24:00,60 | 23:30
          slot,n / 08:00-08:29,30 / 08:30-08:59,60 | 08:00
          slot,n / 11:30-12pm,30 / 12-12:30pm,60 | 11:30
          slot,n / 8h30,30 / 9h00,60 | 08:30
          slot,n / 2026-03-04 08:00-08:30,30 / 2026-03-04 08:30-09:00,60 | 2026-03-04T08:00
          time,n / 2026-03-04 04:00-05:00,30 / 2026-03-04 04:30-05:00,60 | 2026-03-04T04:00
          time,n / 1700000000,30 / 1700001800,60 | 2023-11-14T22:13:20
          time,n / 1700000000000,30 / 1700001800000,60 | 2023-11-14T22:13:20
          time,n / 1700000000000000,30 / 1700001800000000,60 | 2023-11-14T22:13:20
          time,n / 1700000000000000000,30 / 1700001800000000000,60 | 2023-11-14T22:13:20
          date,n / 46085.5,30 / 46085.520833333336,60 | 2026-03-04T12:00
          time,n / 202601312330,30 / 202602010000,60 | 2026-01-31T23:30
          time,n / 20260131T233000Z,30 / 20260201T000000Z,60 | 2026-01-31T23:30
          time,n / [10/Oct/2025:13:55:36 -0700],30 / [10/Oct/2025:21:25:36 +0000],60 | 2025-10-10T13:55:36
          time,n / Sun Oct 25 02:45:00 CEST 2026,30 / Sun Oct 25 02:15:00 CET 2026,60 | 2026-10-25T02:45
          time,n / 2026-10-25 02:45 Europe/Paris,30 / 2026-10-25 02:15 Europe/Paris,60 | 2026-10-25T02:45
          time,n / 2026-10-25 02:45,30 / 2026-10-25 02:15,60 | 2026-10-25T02:45
          time,n / 2026-03-04 09:00 IST,30 / 2026-03-04 09:30 IST,60 | 2026-03-04T09:00
          time,n / Wed Mar 04 2026 09:00:00 GMT+0100 (CET),30 / Wed Mar 04 2026 09:30:00 GMT+0100 (CET),60 | 2026-03-04T09:00
          time,n / 13/03/26 23:30,30 / 14/03/26 00:00,60 | 2026-03-13T23:30
          ,when,calls,Notes / 1,09:00,30,ok / 2,09:30,60, / ,Total,90, / Exported by the switch | 09:00
          time,n / 09:00,30 / time,n / 09:30,60 / Average,45 | 09:00
          time,n / 09:00,30 / 09:30,60 / ,90 | 09:00
          time,n / ,- / 09:00,30 / 09:30,60 | 09:00
          Zeit;n / 09:00;30 / 09:30;60 / Mittelwert;45 / Höchstwert;60 | 09:00
          Date,Heure,n / 2026-03-04,09:00,30 / 2026-03-04,09:30,60 / ,Moyenne,45 | 2026-03-04T09:00
          t,n / 0,30 / 30,60 / Promedio,45 |
          Date,Time,n / 46085,23:30,30 / 46086,00:00,60 | 2026-03-04T23:30
          Datum;Zeit;n / 14.03.2026;08.00;30 / 14.03.2026;08.30;60 | 2026-03-14T08:00
          Date,Plage,n / 2026-03-14,8h00 à 8h30,30 / 2026-03-14,8h30 à 9h00,60 | 2026-03-14T08:00
          day,time,n / 2026-03-14,08:00,30 / 2026-03-14,08:30,60 / NULL,NULL,90 | 2026-03-14T08:00
          time,n / 2026-03-04 12:00 America/New_York,30 / 2026-03-04 12:30 America/New_York,60 | 2026-03-04T12:00
          Interval Ending,n / 09:30,30 / 10:00,60 | 09:00
          Date,End Time,n / 2026-03-05,00:00,30 / 2026-03-05,00:30,60 | 2026-03-04T23:30
          date,entry,n / 990228,8:30:00,30 / 990228,9:00:00,60 | 1999-02-28T08:30
          when,n / hh:mm,calls / 09:00,30 calls / 09:30,0.06K calls | 09:00
          time,skill,n / 09:00,a,10 / 09:00,b,20 / 09:00,Total,30 / 09:30,a,20 / 09:30,b,40 / 09:30,Total,60 | 09:00
          time,host,n / 23:30,a,10 / 00:00,a,20 / 23:30,b,20 / 00:00,b,40 | 23:30
          time (s),n / 0,30 / 1800,60 |
          minutes,n / 0-30,30 / 30-60,60 |
          time,n / 0 h,30 / 0.5 h,60 |
          """)
  void twoHalfHoursOfCounts(String rows, String start) {
    Model model = load(rows, "holds: counts");
    assertThat(steps(model)).isEqualTo("0:1 30:2 60:0");
    Clock clock = model.clock();
    assertThat(
            clock == null
                ? null
                : (clock.dated() ? clock.start().toLocalDateTime() : clock.start().toLocalTime())
                    .toString())
        .isEqualTo(start);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
          hour,n / 6AM-9AM,180 / 9AM-10AM,120 | holds: counts | 0:1 180:2 240:0
          Date,Calls,AHT / 2026-03-04,1440,00:04:30 / 2026-03-05,2880,00:09:00 | holds: counts | 0:1 1440:2 2880:0
          date,hr,n / 2026-03-04,23,60 / 2026-03-05,0,120 | holds: counts | 0:1 60:2 120:0
          a,b,n / 2026-03-04,23:00,60 / 2026-03-05,0:00,120 | holds: counts, time: [a, b] | 0:1 60:2 120:0
          date,n / 26-03-04,1440 / 26-03-05,2880 | holds: counts, dates: year-first | 0:1 1440:2 2880:0
          time,n / 12:00,60 / 12:30,30 / 1:00,60 | holds: counts | 0:2 30:1 60:2 90:0
          time,n / 10:00,60 / 11:00,120 / 9:00,180 | holds: counts | 0:3 60:1 120:2 180:0
          time,n / 00:30,90 / 00:00,60 / 23:30,30 | holds: counts | 0:1 30:2 60:3 90:0
          time,n / 2026-11-01 00:00,60 / 2026-11-01 01:00,120 / 2026-11-01 01:00,180 | holds: counts | 0:1 60:2 120:3 180:0
          id,minute / 7,0 / 8,2 | holds: events, bin: 1 | 0:1 1:0 2:1 3:0
          DOB,End,n / 1950-01-02,08:30,30 / 1980-05-06,09:00,60 | holds: counts | 0:1 30:2 60:0
          AHT,Interval Ending,n / 00:04:30,2026-03-04 08:30,30 / 00:03:10,2026-03-04 09:00,60 | holds: counts | 0:1 30:2 60:0
          Date,Hour,n / 46085,8-9,60 / 46085,9-10,120 | holds: counts | 0:1 60:2 120:0
          calls / 5 / 10 | holds: counts, bin: 5 | 0:1 5:2 10:0
          5 / 10 | holds: rates, bin: 5min | 0:5 5:10
          interval,calls / 1,5 / 2,10 | holds: counts, bin: 5 | 0:1 5:2 10:0
          id,Arrival / 1,14MAR2026:08:00:00 / 2,14MAR2026:08:02:00 | holds: events, bin: 1 | 0:1 1:0 2:1 3:0
MRN,Seen / 7,14-MAR-2026 11.00.00 AM / 9,14-MAR-2026 11.02.00 AM | holds: events, bin: 1 | 0:1 1:0 2:1 3:0
Birth Date,Arrival Date,Arrival Time / 1950-01-02,2026-03-14,08:00 / 1980-05-06,2026-03-14,08:02 | holds: events, bin: 1 | 0:1 1:0 2:1 3:0
End,Start,n / 08:30,08:00,30 / 10:59,09:00,240 | holds: counts | 0:1 30:0 60:2 180:0
_start,_time,_value / 2026-03-04T00:00:01Z,2026-03-04T08:00:00Z,1 / 2026-03-04T00:00:01Z,2026-03-04T08:01:00Z,2 | holds: counts | 0:1 1:2 2:0
Skill,Time,n / a,08:00,30 / ,08:30,60 / b,08:00,5 / ,08:30,6 | holds: counts, where: {Skill: a} | 0:1 30:2 60:0
Date,Time,n / 2026-03-02,08:00,60 / ,09:00,120 / ,10:00,180 | holds: counts | 0:1 60:2 120:3 180:0
Zeit;n / 08.00;30 / 08.30;60 / 09.00;90 | holds: counts | 0:1 30:2 60:3 90:0
Elapsed (mm:ss),n / 00:00,1 / 00:30,2 | holds: counts | 0:2 0.5:4 1:0
day_of_week,hour,n / 0,23,60 / 1,0,120 | holds: counts | 0:1 60:2 120:0
month,n / 2026-01,44640 / 2026-02,40320 / 2026-03,0 | holds: counts | 0:1 44640:1 84960:0 125280:0
"time","n" / "1",0,30 / "2",30,60 | holds: counts | 0:1 30:2 60:0
time,WEB1.ASP Requests/Sec / 0,1 / 1,2 | holds: rates | 0:60 1:120
time,r / 0,2 req/s / 1,1.2K req/min / 2,3 rps | holds: rates | 0:120 1:1200 2:180
          time,r / ,per half hour / 0,60 / 1,30 | holds: rates | 0:2 1:1
          time,calls per hour / 0,60 / 1,30 | holds: rates | 0:1 1:0.5
          time,Calls/hr (forecast) / 0,60 / 1,30 | holds: rates | 0:1 1:0.5
          time,Calls/hr (thousands) / 0,60 / 1,30 | holds: rates | 0:1000 1:500
          Hour of day,n / 8,60 / 9,120 | holds: counts | 0:1 60:2 120:0
          Datum;Stunde;n / 14.03.2026;8;60 / 14.03.2026;9;120 | holds: counts, time: [Datum, Stunde] | 0:1 60:2 120:0
          Tag;Von;Bis;n / 14.03.2026;08:00;08:30;30 / 14.03.2026;09:00;09:30;60 | holds: counts, time: [Tag, Von, Bis] | 0:1 30:0 60:2 90:0
          time,n / 0.333333333,30 / 0.354166667,60 | holds: counts, time_format: clock | 0:1 30:2 60:0
          time,r / 0,850 mreq/s / 1,2 req/s | holds: rates | 0:51 1:120
          time / 09:00 / 09:10 / 09:20 | holds: events | 0:0.1 10:0.1 20:0.1 30:0
          time,Anrufe/Std. / 0,60 / 1,30 | holds: rates, per: h | 0:1 1:0.5
          time,calls per hour / 0,60 / 1,30 | holds: rates, per: 30min | 0:2 1:1
          time,"sum by (job) (rate(http_total{code=~""5..""}[5m]))" / 0,1 / 1,2 | holds: rates | 0:60 1:120
          time,increase(http_total[5m]) / 0,10 / 1,20 | holds: rates | 0:2 1:4
          time,increase(http_total[1m]) / 1,10 / 2,20 | holds: counts, stamp: end | 0:10 1:20 2:0
          time,n / 0,100 / 1,110 / 2, / 3,150 / 4,5 | holds: totals | 0:10 1:20 3:5 4:0
          time,pod,n / 0,a,100 / 0,b,7 / 1,a,110 / 1,b,8 / 2,a,3 / 2,b,10 | holds: totals | 0:11 1:5 2:0
          time,n / 0,15 / 15,15 / 30,30 / 45,180 / 105,240 / 165,300 | holds: counts | 0:1 15:1 30:2 45:3 105:4 165:5 225:0
          time,n / 15,15 / 30,15 / 45,30 / 105,180 / 165,240 | holds: counts, stamp: end | 0:1 15:1 30:2 45:3 105:4 165:0
          time,n / 0,15 / 15,30 / 30,45 / 90,60 / 105,75 | holds: counts | 0:1 15:2 30:3 45:0 90:4 105:5 120:0
          Hour Ending,r / 09:00,1 / 10:00,2 | holds: rates, stamp: start | 0:1 60:2
          time,r / 08:00-09:00,1 / 08:30-09:00,2 / 10:00-11:00,4 | holds: rates | 0:1 30:3 60:0 120:4 180:0
          time,n / 0,5 / 0,5 / 1,5 | holds: counts, bin: 1 | 0:10 1:5 2:0
          time,n / 0,850 / 1,"1,240" | holds: counts | 0:850 1:1240 2:0
          time,r / 0,2 / 1,1.125 | holds: rates | 0:2 1:1.125
          time;n;share / 0;850;0,5 / 1;1.240;1 | holds: counts, value: n | 0:850 1:1240 2:0
          time,n / 800,60 / 900,120 / 1000,180 | holds: counts, time_format: clock | 0:1 60:2 120:3 180:0
          time,n / 800,100 / 900,200 / 1000,300 | holds: counts, time_format: number | 0:1 100:2 200:3 300:0
          time,n / 46085.5,360 / 46085.75,720 | holds: counts, time_format: date | 0:1 360:2 720:0
          slot,n / Mon-1,5 / Mon-2,10 / Durchschnitt,7.5 | holds: counts, bin: 5 | 0:1 5:2 10:0
          time,req/s / 0,1 / 1,2 | holds: rates, scale: 60 | 0:60 1:120
          time;r / 0;1,5K / 1;2 Mil | holds: rates | 0:1500 1:2000000
          time,state,r / 0,ok,1 / 1,high,2 / 2,ok,3 / 3,high,4 | holds: rates | 0:1 1:2 2:3 3:4
          time,code,r / 0,200,1 / 0,500,2 / 1,200,3 / 1,500,4 | holds: rates, where: {code: 500} | 0:2 1:4
          a - - [10/Oct/2025:13:55:36 -0700] "GET /a,b HTTP/1.1" 200 1 / b - - [10/Oct/2025:13:57:40 -0700] "GET /" 200 | holds: events, bin: 1 | 0:1 1:0 2:1 3:0
""")
  void otherLayouts(String rows, String keys, String expected) {
    assertThat(steps(load(rows, keys))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
          time,host,r / 0,a,1 / 0,b,2 / 1,a,3 / 1,b,4 | holds: rates | t.csv:1:2 | where: {host: a}
          time,pod,r / 0,a,1 / 10,a,1 / 20,a,1 / 1,b,2 / 11,b,2 / 21,b,2 | holds: rates | t.csv:1:2 | 2 series
          time,host,r / 0,alpha,1 | holds: rates, where: {host: alpah} | m.yaml:1 | did you mean 'alpha'
          time,r / 0,1 / 0,2 | holds: rates | t.csv:3:1 | line 2
          date,n / 26-03-04,1 / 26-03-05,1 / 26-03-06,1 | holds: counts | t.csv:2:1 | dates: year-first
          date,n / 03/04/2026,1 / 04/04/2026,1 / 05/04/2026,1 / 06/04/2026,1 | holds: counts | t.csv:2:1 | dates: day-first
          time,n / 2026-03-04 09:00+02:00,1 / 2026-03-04 10:00,1 | holds: counts | t.csv:3:1 | some have none
          time,n / 2026-03-04 09:00 IST,1 / 2026-03-04 10:00 CET,1 | holds: counts | t.csv:3:1 | not known
          time,n / 0,5 req/s / 1,6 req/s / 2,7 req/s | holds: counts | t.csv:2:2 | holds: rates
          time,n / 0,250 ms / 1,260 ms | holds: rates | t.csv:2:2 | a count or a rate
          time,n / 0,5 calls / 1,6 errors | holds: counts | t.csv:3:2 | 'call'
          time,n / 0,5m / 1,6m | holds: counts | t.csv:2:2 | finite number
          time,AHT (s) / 0,240 / 1,250 | holds: rates | t.csv:1:2 | is a time
id,Seen / 1,Mar 5 10:00:00 / 2,Mar 5 10:01:00 | holds: events | t.csv:2:2 | is not a time
slot,n / Mon-1,5 / Mon-2,6 | holds: counts | t.csv:2:1 | `bin`
          Time,Calls,Servers / 0,100,5 / 1,200,9 | holds: counts | t.csv:1:1 | `value`
          Datum;Intervall;n / 14.03.2026;08:00 Uhr;12 / 14.03.2026;08:30 Uhr;9 | holds: counts, bin: 30 | t.csv:1:2 | times of day
          Datum;Stunde;n / 14.03.2026;8;12 / 14.03.2026;9;9 | holds: counts, value: n | t.csv:1:2 | [Datum, Stunde]
          Stunde,n / 8,12 / 9,9 | holds: counts, bin: 1h | m.yaml:1 | time_format: clock
          time,n / 0.333333333,30 / 0.354166667,60 | holds: counts | t.csv:1:1 | time_format: clock
          Time,Calls,Rate / 0,100,5 / 1,200,9 | holds: counts | t.csv:1:1 | `value`
          time;n / 0;850 / 1;1.240 | holds: counts | t.csv:3:2 | decimal: comma
          time,n / 0,850 / 1,1.240 | holds: rates | t.csv:3:2 | decimal: comma
          Zeit;n / 10.00;850 / 10.30;1.240 | holds: counts | t.csv:3:2 | decimal: comma
          time,rps_mean / 0,2 / 1,3 | holds: rates | t.csv:1:2 | `per: h`
          time,rate(x[1m]) * 60 / 0,2 / 1,3 | holds: rates | t.csv:1:2 | `per: h`
          time,calls per hour / 08:00,60 / 08:30,60 | holds: counts | t.csv:1:2 | holds: rates
          time,increase(x[5m]) / 0,60 / 1,60 | holds: counts | t.csv:1:2 | holds: rates
          time,Calls (x1000) / 0,6 / 1,7 | holds: counts | t.csv:1:2 | `scale`
          time,requests_total / 0,100 / 1,130 | holds: counts | t.csv:1:2 | holds: totals
          time,n / 0,900 / 1,910 / 2,915 / 3,5 / 4,20 | holds: counts | t.csv:1:2 | holds: totals
          time,count / 0,10 / 1,20 | holds: events | t.csv:1:2 | holds: counts
          Triaged,Seen / 08:00,08:10 / 08:05,08:30 | holds: events | t.csv:1:1 | `time: Triaged`
          time,n / 800,1 / 900,1 / 1000,1 | holds: counts | t.csv:1:1 | time_format: clock
          time,n / 46085.5,1 / 46085.75,1 | holds: counts | t.csv:1:1 | time_format: date
          date,n / 202612,1 / 202701,1 | holds: counts | t.csv:1:1 | time_format
          date,entry / 260304,9:00:00 / 260305,9:00:00 | holds: events | t.csv:2:1 | dates: year-first
          time,n / 08:00,1 / 12:00,2 / 08:00,3 / 12:00,4 | holds: counts | t.csv:4:1 | add the dates
          time,k,n / 0,a,1 / 0,b,2 / 0,Alle,3 / 1,a,2 / 1,b,2 / 1,Alle,4 | holds: counts | t.csv:1:2 | 'Alle' may be the total
          Zeit,n / 830,1 / 900,1 / 930,1 | holds: counts | t.csv:1:1 | time_format: clock
          date,n / 04/04/2026,1 / 05/04/2026,1 | holds: counts | t.csv:2:1 | dates: month-first
          Date,k,AHT,n / 2026-03-04,a,4:30,1 / 2026-03-04,b,5:10,1 | holds: counts | t.csv:1:3 | `time: Date`
          id,n / 1,5 / 2,6 | holds: counts | t.csv:1:1 | `value`
          time,n / 0,5 / 1,6 | holds: counts, per: h | m.yaml:1 | holds: rates
          time,n / 0,5 / 1,6 | holds: rates, per: fortnight | m.yaml:1 | unit of time
          time,n / 0,5 | holds: counts, sheet: May | t.csv:1:1 | not an .xlsx
""")
  void whatCannotBeReadGetsOneMessageWithItsPlaceAndCause(
      String rows, String keys, String place, String cause) {
    assertThatThrownBy(() -> load(rows, keys))
        .hasMessageContainingAll(place, cause)
        .hasMessageNotContaining("\n");
  }

  @Test
  void aClockLinesATraceUp() {
    String rows = "time,n / 2026-03-04 07:30,30 / 2026-03-04 08:00,60 / 2026-03-04 08:30,90";
    assertThat(steps(load(rows, "holds: counts", "time_unit: min, clock: '08:15'")))
        .isEqualTo("0:2 15:3 45:0");
    Model early = load(rows, "holds: counts", "time_unit: min, clock: '2026-03-04 07:00'");
    assertThat(steps(early)).isEqualTo("30:1 60:2 90:3 120:0");
    assertThat(early.warnings()).singleElement().asString().contains("starts 30 min after");
    assertThatThrownBy(
            () -> load(rows, "holds: counts", "time_unit: min, clock: '2026-03-05 07:00'"))
        .hasMessageContaining("comes before time 0");
  }

  @Test
  void burstsGetAFinerBinAndAPoissonStreamDoesNot() {
    SplittableRandom random = new SplittableRandom(5);
    String even =
        "time / "
            + random
                .doubles(20_000, 0, 10_100)
                .sorted()
                .mapToObj(Double::toString)
                .collect(Collectors.joining("\n"));
    assertThat(load(even, "holds: events, arrive: poisson").notes().traces().get(0).unit())
        .contains("bins of 10 min");
    // 200 bursts of 100 events, each half a minute long: a rate of 200, which bins of 10 make 10.
    String bursts =
        "time / "
            + IntStream.range(0, 20_000)
                .mapToDouble(k -> 50.3 * Math.floorDiv(k, 100) + random.nextDouble(0.5))
                .sorted()
                .mapToObj(Double::toString)
                .collect(Collectors.joining("\n"));
    double[] rates =
        ((Steps) load(bursts, "holds: events, arrive: poisson").queue(0).arrivals()).values();
    assertThat(
            DoubleStream.of(rates).filter(rate -> rate > 0).map(rate -> rate * rate).sum()
                / DoubleStream.of(rates).sum())
        .isCloseTo(200, withinPercentage(25));
  }

  @Test
  void jsonIsToldThatItIsNotCsv() {
    assertThatThrownBy(() -> load("{\"time\": 1} / {\"time\": 2}", "holds: events"))
        .hasMessageContaining("JSON, not CSV");
  }

  @Test
  void theSummarySaysHowEachTraceWasRead() {
    Model model =
        load(
            "Time,Calls/hr / 2026-03-04 08:00,600 / 2026-03-04 08:30,2400",
            "holds: rates, scale: 2, per: h");
    assertThat(TraceText.sentences(model))
        .containsExactly(
            "Read 'Calls/hr' in t.csv as a rate per h after scaling by 2, from Wed 4 Mar 2026 08:00"
                + " to 09:00: 3,000 in all.");
  }
}
