package org.sluice.cli;

import org.sluice.Method;
import org.sluice.Options;
import picocli.CommandLine.Option;

/** A command that studies one set of equations. */
abstract class DynamicsCommand extends ModelCommand {
  @Option(
      names = "--method",
      order = 10,
      paramLabel = "NAME",
      description = "The equations to study: fluid (the default) or moments.")
  String method = "fluid";

  @Override
  Options options() {
    return super.options().methods(Method.named(method));
  }
}
