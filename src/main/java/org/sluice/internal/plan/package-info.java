/** Which methods to run, and how far their answer can be trusted. */
@NullMarked
package org.sluice.internal.plan;

import org.jspecify.annotations.NullMarked;
