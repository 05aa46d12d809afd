/**
 * The command line: it parses, calls the API and prints. Its commands and flags are promised; its
 * classes are not.
 *
 * <p>{@code Main} lists the commands, and turns a failure into a message and an exit status. Each
 * command is one class, whose annotated fields are its flags. It inherits the shared flags along
 * the chain {@code Command}, {@code ReportingCommand} (output), {@code ModelCommand} (one model)
 * and {@code SolvingCommand} (methods and tolerances), and most need only say which call of the API
 * gives their result. Nothing here may import {@code org.sluice.internal}, so Java can do all that
 * the command line does.
 */
@NullMarked
package org.sluice.cli;

import org.jspecify.annotations.NullMarked;
