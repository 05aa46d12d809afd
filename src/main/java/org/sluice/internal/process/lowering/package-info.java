/** One file for each feature of the format, which says what it means as state and events. */
@NullMarked
package org.sluice.internal.process.lowering;

import org.jspecify.annotations.NullMarked;
