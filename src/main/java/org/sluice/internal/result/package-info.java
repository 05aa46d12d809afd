/**
 * What the API hands to the reports, where that takes more than a solver's own record.
 *
 * <p>A report only reads. Whatever it shows is therefore a field or an accessor of a result: the
 * sign proofs beside a run in {@link org.sluice.internal.result.RunResult}, the steady-state waits
 * in {@link org.sluice.internal.result.SteadyResult}, and the columns and method of a sweep in
 * {@link org.sluice.internal.result.SweepPlan}. Studies such as a fit or a staffing plan already
 * hold all that is shown of them, and go to their reports as they are.
 *
 * <p>A part that is expensive, and that only some outputs show, is a {@link
 * org.sluice.internal.result.Lazy} value. A caller who wants only the means never pays for it, and
 * one who asks for text, JSON and a page pays once.
 */
@NullMarked
package org.sluice.internal.result;

import org.jspecify.annotations.NullMarked;
