package org.sluice.cli;

import org.jspecify.annotations.Nullable;
import org.sluice.Options;

/** The values of --decimal. */
enum Decimal {
  POINT,
  COMMA;

  static Options apply(@Nullable Decimal mark, Options options) {
    return mark == null ? options : options.decimalComma(mark == COMMA);
  }
}
