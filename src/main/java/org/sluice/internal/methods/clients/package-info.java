/** Which of a fluid's attempts time out, and when they are tried again. */
@NullMarked
package org.sluice.internal.methods.clients;

import org.jspecify.annotations.NullMarked;
