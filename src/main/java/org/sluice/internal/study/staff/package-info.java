/** The fewest servers that meet a goal in every interval. */
@NullMarked
package org.sluice.internal.study.staff;

import org.jspecify.annotations.NullMarked;
