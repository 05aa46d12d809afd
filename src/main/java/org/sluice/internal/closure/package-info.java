/**
 * The fluid model: each queue's distribution as a function of its mean, and the drift that follows.
 */
@NullMarked
package org.sluice.internal.closure;

import org.jspecify.annotations.NullMarked;
