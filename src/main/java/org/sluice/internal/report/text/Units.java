package org.sluice.internal.report.text;

import org.sluice.internal.model.Model;
import org.sluice.internal.util.Words;

/** Times and rates in a model's own unit. */
public record Units(String time) {
  public static Units of(Model model) {
    return new Units(model.timeUnit());
  }

  public String span(double span) {
    return Words.number(span, 3) + (time.isEmpty() ? "" : " " + time);
  }

  public String moment(double moment) {
    return "t = " + span(moment);
  }

  public String rate(double rate) {
    return Words.number(rate, 3) + " per " + (time.isEmpty() ? "unit of time" : time);
  }

  /** A column's heading. */
  public String heading(String name) {
    return time.isEmpty() ? name : name + " (" + time + ")";
  }
}
