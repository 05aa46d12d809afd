/** The failures that Sluice reports. Part of the public API. */
@NullMarked
package org.sluice.error;

import org.jspecify.annotations.NullMarked;
