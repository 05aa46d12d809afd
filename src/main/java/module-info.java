/**
 * Transient and steady-state analysis of queueing networks. Start at {@link org.sluice.Network}.
 */
module org.sluice {
  exports org.sluice;
  exports org.sluice.error;

  // Charts are images, and the API's annotations say what may be null.
  requires transitive java.desktop;
  requires transitive org.jspecify;
  requires com.fasterxml.jackson.core;
  requires com.github.albfernandez.juniversalchardet;
  requires hipparchus.core;
  requires hipparchus.ode;
  requires hipparchus.optim;
  requires info.picocli;
  requires jdk.httpserver;
  requires ojalgo;
  requires org.apache.commons.codec;
  requires org.apache.commons.compress;
  requires org.apache.commons.csv;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.sampling;
  requires org.apache.xmlgraphics.batik.svggen;
  requires org.dhatim.fastexcel;
  requires org.dhatim.fastexcel.reader;
  requires org.snakeyaml.engine;
  requires xchart;

  opens org.sluice.cli to
      info.picocli;
}
