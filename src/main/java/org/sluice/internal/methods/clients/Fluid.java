package org.sluice.internal.methods.clients;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.Variables;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Responses;

/** The fluid or the moment equations at one time, as a client's attempts meet them. */
public interface Fluid extends Recorder.View {
  /** Takes up a state, so that its distributions and flows can be read. */
  void evaluate(double time, double[] state);

  /** Null if the model has no clients. */
  @Nullable Callers callers();

  Gauges gauges();

  double mean(int queue);

  /** How many of a queue's customers can be in service. */
  int places(int queue);

  /** The variance of the number in a queue's {@link #waitingLine}, or NaN if it has none. */
  default double waitingVariance(int queue) {
    return Double.NaN;
  }

  /** What the clients and these variables have done, at the end of the run. */
  default Responses responses(Variables variables) {
    Callers callers = callers();
    return new Responses(callers == null ? List.of() : callers.calls(), variables.curves());
  }

  @Override
  default double cancelled(int queue) {
    Callers callers = callers();
    return callers == null ? 0 : callers.hazard(queue) * mean(queue);
  }

  @Override
  default double requests(int client) {
    return requireNonNull(callers()).requests(client);
  }

  @Override
  default double retried(int client, double time) {
    return requireNonNull(callers()).retried(client, time);
  }
}
