package org.sluice.internal.model;

import java.util.List;
import java.util.Map;

/**
 * How a trained network is read as a function.
 *
 * @param inputs the parameter that each input column sets
 */
public record Predictor(Map<String, String> inputs, List<Prediction> outputs) {
  /**
   * The column's value is {@code offset + scale * busy}, with the queue's steady probability of
   * being busy.
   */
  public record Prediction(String column, int queue, double offset, double scale) {}
}
