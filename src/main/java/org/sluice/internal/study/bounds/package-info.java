/** Curves that enclose the fluid for every value of uncertain parameters. */
@NullMarked
package org.sluice.internal.study.bounds;

import org.jspecify.annotations.NullMarked;
