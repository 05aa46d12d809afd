/**
 * How strongly each parameter moves each measure.
 *
 * <p>{@link org.sluice.internal.study.sensitivity.Elasticities} takes central differences, by the
 * one method that the planner chooses for derivatives. Its runs share an end time and their random
 * numbers.
 */
@NullMarked
package org.sluice.internal.study.sensitivity;

import org.jspecify.annotations.NullMarked;
