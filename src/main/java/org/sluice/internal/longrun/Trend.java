package org.sluice.internal.longrun;

/** What a curve does late in a run. */
enum Trend {
  RESTS,
  /** It rises without bound. */
  GROWS,
  /** It rises, but may yet stop. */
  RISES,
  FALLS,
  UNCLEAR
}
