/** Model files in, models or located errors out. */
@NullMarked
package org.sluice.internal.format;

import org.jspecify.annotations.NullMarked;
