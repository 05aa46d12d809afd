/** One run to compute: its times, its start and its settings. */
@NullMarked
package org.sluice.internal.problem;

import org.jspecify.annotations.NullMarked;
