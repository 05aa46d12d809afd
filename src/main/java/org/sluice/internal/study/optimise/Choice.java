package org.sluice.internal.study.optimise;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sluice.internal.format.ModelTimes;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;

/**
 * A parameter that may be chosen from a range.
 *
 * @param every the length of its steps if it is to be a schedule; else NaN
 */
public record Choice(String name, double low, double high, double every) {
  private static final Pattern FORM =
      Pattern.compile("(?is)(.+)=([^=:]+):([^=:]+?)(?:\\s+every\\s+([^=:]+))?");

  /** Reads {@code name=low:high}, perhaps with {@code every} and a time. */
  public static Choice parse(String text, Model model) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw new Failure(new StudyFault.BadRange(text));
    }
    String name = parts.group(1).strip();
    ParametricModel.value(model, name);
    Choice choice =
        new Choice(
            name,
            number(parts.group(2), model),
            number(parts.group(3), model),
            parts.group(4) == null ? Double.NaN : number(parts.group(4), model));
    if (!(choice.low < choice.high && Double.isFinite(choice.high - choice.low))) {
      throw new Failure(new StudyFault.EmptyRange(name));
    }
    if (parts.group(4) != null && !(choice.every > 0)) {
      throw new Failure(new StudyFault.BadRange(text));
    }
    return choice;
  }

  private static double number(String text, Model model) {
    try {
      return ModelTimes.value(text.strip(), model);
    } catch (IllegalArgumentException e) {
      throw new Failure(new StudyFault.BadLimit(text.strip(), String.valueOf(e.getMessage())));
    }
  }

  public boolean scheduled() {
    return !Double.isNaN(every);
  }
}
