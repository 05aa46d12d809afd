/** The fluid equations as formulas in the parameters. */
@NullMarked
package org.sluice.internal.study.symbolic;

import org.jspecify.annotations.NullMarked;
