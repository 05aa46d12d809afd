/** Text as people save it: encodings, YAML, CSV, numbers and dates. Knows no queues. */
@NullMarked
package org.sluice.internal.format.text;

import org.jspecify.annotations.NullMarked;
