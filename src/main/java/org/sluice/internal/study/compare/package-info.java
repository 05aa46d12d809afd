/**
 * Several scenarios, run over the same time and ranked.
 *
 * <p>{@link org.sluice.internal.study.compare.SideBySide} makes the runs with common random
 * numbers. Two are ranked by the first {@code RankingCriterion} that parts them, and are called
 * distinct only if they differ by more than their error bounds.
 */
@NullMarked
package org.sluice.internal.study.compare;

import org.jspecify.annotations.NullMarked;
