package org.sluice.bench;

import java.util.stream.DoubleStream;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;

/** Times `pair` in a warm process, by the public API alone, so that it runs on any release. */
public final class WarmPair {
  private WarmPair() {}

  public static void main(String[] arguments) {
    Network chain = Network.example("inhibition-chain");
    Options pair = Options.defaults().methods(Method.PAIR);
    double[] seconds =
        DoubleStream.generate(() -> chain.run(pair).seconds(Method.PAIR)).limit(8).toArray();
    double median = DoubleStream.of(seconds).skip(3).sorted().toArray()[2];
    System.out.println("{\"seconds\": " + median + "}");
  }
}
