/** Where a network ends up, by its equations or, where it switches, by integrating it. */
@NullMarked
package org.sluice.internal.longrun;

import org.jspecify.annotations.NullMarked;
