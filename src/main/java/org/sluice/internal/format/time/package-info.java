/** Dates and times of day as people write them. */
@NullMarked
package org.sluice.internal.format.time;

import org.jspecify.annotations.NullMarked;
