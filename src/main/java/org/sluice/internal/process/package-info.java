/** The model as a stochastic process: a state of named blocks, and the events that change it. */
@NullMarked
package org.sluice.internal.process;

import org.jspecify.annotations.NullMarked;
