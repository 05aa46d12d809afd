package org.sluice.internal.methods.customers;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt of a client's request. */
public final class Attempt {
  public final int client;

  /** How many attempts the request made before it. */
  public final int number;

  /** The cell and the time in which the request began. */
  public final int cell;

  public final double began;

  /** When it is to be sent or, once it has been, when it times out. */
  public double due;

  /** Its customer, for as long as the client waits for an answer. */
  public @Nullable Customer customer;

  /** The tasks that forks have under way for it, if there have been any. */
  @Nullable List<Customer> tasks;

  public Attempt(int client, int number, int cell, double began) {
    this.client = client;
    this.number = number;
    this.cell = cell;
    this.began = began;
  }

  void add(Customer task) {
    tasks = tasks == null ? new ArrayList<>() : tasks;
    tasks.add(task);
    task.attempt = this;
  }
}
