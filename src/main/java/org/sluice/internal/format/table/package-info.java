/** Rows and columns, from a CSV file or a workbook. */
@NullMarked
package org.sluice.internal.format.table;

import org.jspecify.annotations.NullMarked;
