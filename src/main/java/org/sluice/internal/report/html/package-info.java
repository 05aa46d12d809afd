/**
 * The pages: a run's report, a comparison, and the data of the explorer. They only read results.
 *
 * <p>{@link HtmlReport} and {@link ComparePage} fill the slots of a template in {@code
 * org/sluice/web} with {@link Html}, which escapes all text. Each gives one file that needs no
 * other. {@link Reproduction} writes the command that the report shows.
 *
 * <p>{@link PageData} writes the panels of {@code chart.RunPanels} as JSON. The scripts choose
 * among those panels and draw them, but define none. {@link RunView} adds the finding and the flow
 * diagram, for the explorer.
 */
@NullMarked
package org.sluice.internal.report.html;

import org.jspecify.annotations.NullMarked;
