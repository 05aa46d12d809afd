/** Questions asked of a model: one run with its measures, and studies made of many runs. */
@NullMarked
package org.sluice.internal.study;

import org.jspecify.annotations.NullMarked;
