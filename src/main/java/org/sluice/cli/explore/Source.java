package org.sluice.cli.explore;

import java.util.Map;
import org.sluice.Network;

/** Where a model and its data files come from. */
interface Source {
  /** The model's file name, as its errors give it. */
  String name();

  /** The model's text, for the editor. */
  String text();

  /** Changes whenever the model or a data file that it has read does. */
  String stamp();

  /** Tells it from every other model, so that a page finds its draft. */
  String identity();

  /** The network of this text. Each data file that it reads is put in {@code data} by its path. */
  Network read(String text, Map<String, byte[]> data);
}
