/**
 * Questions that take many runs of one model.
 *
 * <p>Every study varies a {@link org.sluice.internal.study.ParametricModel}, and gets each run from
 * {@code plan}. A {@code Measure} names a number as users write it, and {@code MeasureReader} finds
 * it in a run. A {@code Comparison} holds one to a limit, in a threshold's condition or a staffing
 * goal. Each study has a subpackage, whose entry point returns a plain result. What goes wrong is a
 * {@code StudyFault}, and what the reader should know is a {@code StudyFinding}.
 */
@NullMarked
package org.sluice.internal.study;

import org.jspecify.annotations.NullMarked;
