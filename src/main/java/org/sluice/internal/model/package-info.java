/** The immutable network, with every parameter resolved and every name an index. No I/O. */
@NullMarked
package org.sluice.internal.model;

import org.jspecify.annotations.NullMarked;
