/** Every sentence and table for a person. */
@NullMarked
package org.sluice.internal.report.text;

import org.jspecify.annotations.NullMarked;
