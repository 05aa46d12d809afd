/**
 * What numerical code tells its callers, as types and never as sentences.
 *
 * <p>A {@code Finding} is something that the reader of a result should know, and travels in the
 * result. A {@code Fault} is why there is no result, and travels in a {@code Failure}, which a
 * planner may catch in order to try another method. Each kind is a record or an enum constant
 * beside the code that raises it. Only {@code report.text} words them, and the API then throws a
 * {@code Fault.Refusal} as an {@code InputException} and any other fault as a {@code
 * SolverException}.
 */
@NullMarked
package org.sluice.internal.outcome;

import org.jspecify.annotations.NullMarked;
