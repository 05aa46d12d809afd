/**
 * The command line: it parses, calls the API and prints. Its commands and flags are promised; its
 * classes are not.
 */
@NullMarked
package org.sluice.cli;

import org.jspecify.annotations.NullMarked;
