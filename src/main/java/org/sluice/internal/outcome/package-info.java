/**
 * What numerical code tells its callers: typed findings and failures, which only `report` words.
 */
@NullMarked
package org.sluice.internal.outcome;

import org.jspecify.annotations.NullMarked;
