/**
 * Rows and columns, from a CSV file or a workbook.
 *
 * <p>{@link Csv} is the one reader. {@link Workbook} first turns a sheet into CSV text. {@link
 * Lines} streams the cells, and {@link CsvLayout} finds the delimiter and the header from the first
 * rows, which also show the {@link Kind} of each column. {@link Margins} leaves out totals and
 * footers, and every other line reaches the caller as a {@link Row}. A {@link Label} is the unit in
 * a heading or a cell.
 *
 * <p>Two spellings can mean two things: 1.240, and 03/04/26. {@link Decimals} and {@link
 * DateOrders} settle them from the other rows. If no row decides, they refuse the file and name the
 * key among the {@link Hints} that does.
 */
@NullMarked
package org.sluice.internal.format.table;

import org.jspecify.annotations.NullMarked;
