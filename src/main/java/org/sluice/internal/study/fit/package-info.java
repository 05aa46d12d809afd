/**
 * Fitting parameters to measurements.
 *
 * <p>An {@code Experiment} reads from a run what one file has measured. {@code LeastSquares} weighs
 * the misfits and minimises them over the {@code Free} parameters. {@code FitSearch} chooses the
 * starts and the methods, and with the {@code StandardErrors} makes a {@code Calibration}.
 */
@NullMarked
package org.sluice.internal.study.fit;

import org.jspecify.annotations.NullMarked;
