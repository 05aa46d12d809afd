/** The fluid equations as formulas in the parameters. */
@NullMarked
package org.sluice.internal.study.equations;

import org.jspecify.annotations.NullMarked;
