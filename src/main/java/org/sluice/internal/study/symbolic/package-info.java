/**
 * The fluid equations as formulas in the parameters.
 *
 * <p>{@link DriftTerms} reads the table of terms, with its formulas, as sums of products. {@link
 * Expectations} writes each expectation in them as a closed form or as a sum over a distribution,
 * and {@link Equations} is the result that is printed. Names stand in it as {@link Symbol symbols}.
 */
@NullMarked
package org.sluice.internal.study.symbolic;

import org.jspecify.annotations.NullMarked;
