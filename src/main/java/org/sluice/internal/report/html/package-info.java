/** The report as one page. */
@NullMarked
package org.sluice.internal.report.html;

import org.jspecify.annotations.NullMarked;
