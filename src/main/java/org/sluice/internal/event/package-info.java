/**
 * A model as clocks and what they set off. Each kind of event is defined here once; every method
 * reads it from here.
 */
@NullMarked
package org.sluice.internal.event;

import org.jspecify.annotations.NullMarked;
