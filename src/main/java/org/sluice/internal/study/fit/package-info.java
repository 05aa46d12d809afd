/** Parameter values that explain observations. */
@NullMarked
package org.sluice.internal.study.fit;

import org.jspecify.annotations.NullMarked;
