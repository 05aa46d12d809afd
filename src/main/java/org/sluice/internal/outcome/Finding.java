package org.sluice.internal.outcome;

import java.util.List;

/** Something that the reader of a result should know. Each kind is a record or an enum constant. */
public interface Finding {
  /** A warning about the model's own files, which their reader has already worded. */
  record FromReader(String text) implements Finding {}

  static List<Finding> fromReader(List<String> warnings) {
    return warnings.stream().<Finding>map(FromReader::new).toList();
  }
}
