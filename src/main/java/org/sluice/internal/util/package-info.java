/** Small tools that know nothing of queues. */
@NullMarked
package org.sluice.internal.util;

import org.jspecify.annotations.NullMarked;
