/**
 * JSON, CSV and workbooks, and writing files whole or not at all.
 *
 * <p>{@code Json} streams a document, and {@code RunJson} and {@code SteadyJson} lay out the two
 * large ones. A {@code Sheet} describes a table once, by its columns, and writes it as CSV, as a
 * workbook or as JSON arrays; {@code RunSheets} has those of a run. {@code Tracked} lists the
 * fields of journeys, clients and variables for both.
 *
 * <p>Every file goes through {@code Output}, which stages it under a temporary name and commits all
 * or none. A {@code Claim}, made before the work from the command's {@code Product}, says which
 * files may be replaced. It consults the folder's {@code Ledger} of what Sluice wrote there or,
 * where there is none, what {@code Unrecorded} recognises. A sweep's rows alone appear as they are
 * solved, in a {@code SweepJournal} from which an interrupted sweep resumes.
 */
@NullMarked
package org.sluice.internal.report.data;

import org.jspecify.annotations.NullMarked;
