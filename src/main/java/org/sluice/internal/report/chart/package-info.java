/** Pictures. */
@NullMarked
package org.sluice.internal.report.chart;

import org.jspecify.annotations.NullMarked;
