/** How strongly each parameter moves each measure. */
@NullMarked
package org.sluice.internal.study.sensitivity;

import org.jspecify.annotations.NullMarked;
