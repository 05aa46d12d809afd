/** Results as text, JSON, CSV and HTML. */
@NullMarked
package org.sluice.internal.report;

import org.jspecify.annotations.NullMarked;
