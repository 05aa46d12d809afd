/**
 * Choosing parameters and schedules.
 *
 * <p>A {@code Space} has the values that may be chosen, and {@code Goals} the objective and the
 * constraints. {@code Descent} searches by one method, in {@code LinearStep}s. {@code
 * CheckedSearch} checks its answer and corrects it, which makes an {@code Optimisation}.
 */
@NullMarked
package org.sluice.internal.study.optimise;

import org.jspecify.annotations.NullMarked;
