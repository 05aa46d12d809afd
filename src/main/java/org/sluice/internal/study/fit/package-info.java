/**
 * Parameters from observed lengths.
 *
 * <p>{@code LeastSquares} gives the residuals and their Jacobian to Hipparchus's
 * Levenberg-Marquardt optimiser. {@link org.sluice.internal.study.fit.Calibration} fits by the
 * quickest method, asks the planner whether that is accurate enough at the optimum, and refits if
 * not. The singular values of the Jacobian give the standard errors.
 */
@NullMarked
package org.sluice.internal.study.fit;

import org.jspecify.annotations.NullMarked;
