/** JSON, CSV, and writing files whole or not at all. */
@NullMarked
package org.sluice.internal.report.data;

import org.jspecify.annotations.NullMarked;
