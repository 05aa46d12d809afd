/**
 * The values of a parameter at which a condition flips.
 *
 * <p>A {@code Criterion} is the condition, and {@code Bisection} scans a range and closes in on
 * each flip. {@link org.sluice.internal.study.threshold.ThresholdSearch} searches by the moments or
 * the fluid first, and then by checked runs around what that found. Where simulation decides, it
 * repeats the search with other seeds for a confidence interval.
 */
@NullMarked
package org.sluice.internal.study.threshold;

import org.jspecify.annotations.NullMarked;
