/** What is measured on a solution: series, peaks, settling, cycles and delays. */
@NullMarked
package org.sluice.internal.observe;

import org.jspecify.annotations.NullMarked;
