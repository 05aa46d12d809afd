/** The fluid's equilibria, how they move with a parameter, and the flow between them. */
@NullMarked
package org.sluice.internal.study.dynamics;

import org.jspecify.annotations.NullMarked;
