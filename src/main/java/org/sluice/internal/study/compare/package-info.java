/** Several scenarios side by side. */
@NullMarked
package org.sluice.internal.study.compare;

import org.jspecify.annotations.NullMarked;
