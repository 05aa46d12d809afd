/**
 * Results as text, JSON, tables, charts and pages.
 *
 * <p>Each result of the API has one {@link org.sluice.internal.report.Report} here, which gives its
 * summary, its JSON and its files. A short report does that itself. A run and a steady state hand
 * over to the subpackages: {@code text} has the sentences, {@code chart} the figures, {@code data}
 * JSON, CSV and the writing of files, and {@code html} the pages.
 *
 * <p>A report reads a finished result and solves nothing, so every form of a result shows the same
 * numbers, and none can fail or take long for a numerical reason. What a report needs beyond a
 * solver's own record belongs in {@code org.sluice.internal.result}.
 */
@NullMarked
package org.sluice.internal.report;

import org.jspecify.annotations.NullMarked;
