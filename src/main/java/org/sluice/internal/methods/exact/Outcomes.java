package org.sluice.internal.methods.exact;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.customers.CustomerState;
import org.sluice.internal.methods.customers.Line;
import org.sluice.internal.methods.customers.StateCodec;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.EffectOutcomes;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.Interpreter;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Work;

/**
 * Lists every way in which something can happen from one state. It runs the {@link Interpreter}
 * once for each sequence of choices, counting through the sequences like an odometer.
 */
final class Outcomes extends CustomerState {
  private static final double NANOSECONDS_A_WAY = 350;
  private static final double NANOSECONDS_A_CODE = 4000;
  private static final double NANOSECONDS_A_CUSTOMER = 250;

  /** A way with less than this probability ends where it is, which bounds a loop of immediates. */
  private static final double NEGLIGIBLE = 1e-30;

  private static final int MAX_WAYS = 5_000_000;

  /** A redraw that gives a length, or any from it on; its probability moves with the ensemble. */
  record Redrawn(Effect.Redraw distribution, int queue, int length, boolean orMore) {}

  /** Told of each flow and each end state, with its probability, times that of any redraw. */
  interface Listener {
    default void flow(int queue, Flow flow, double customers, @Nullable Redrawn redrawn) {}

    /** A customer joins a queue, and finds this many others there. */
    default void joined(int queue, int others, double probability, @Nullable Redrawn redrawn) {}

    void reached(int[] lengths, int[] code, double probability, @Nullable Redrawn redrawn);
  }

  private final Model model;
  private final Stations stations;
  private final Interpreter interpreter;
  private final int[] tops;
  private final @Nullable StateCodec codec;
  private final int[] tracked;
  private final double within;
  private final EffectOutcomes struck = new EffectOutcomes();
  private final Listener listener;
  private int[] choices = new int[8];
  private int[] options = new int[8];
  private int depth;

  /** How many choices this way shares with the last, counting the one that changed. */
  private int replayed;

  private double probability;
  private @Nullable Redrawn redrawn;

  /** {@code tops} are the greatest lengths kept, past which redrawn lengths are lumped. */
  Outcomes(
      NetworkProcess process, List<Event> events, int[] tops, double within, Listener listener) {
    super(process);
    this.within = within;
    this.tops = tops;
    this.listener = listener;
    model = process.model();
    stations = process.stations();
    interpreter = new Interpreter(process, events, this);
    tracked =
        process.blocks(Block.CustomerList.class).stream()
            .mapToInt(Block::queue)
            .filter(i -> !process.features().counts(i))
            .toArray();
    BitSet tasks =
        Reach.ofTasks(
            model,
            model.queues().stream()
                .flatMapToInt(queue -> IntStream.of(queue.branches()))
                .toArray());
    for (int i : tracked) {
      // Among customers who are all alike there is no choice to list.
      boolean firstCome = StateCodec.inLineWith(stations, i).length > 1;
      lines[i] =
          new Line(
              model.queue(i),
              null,
              tasks.get(i) || (firstCome && StateCodec.keepsOrder(process, i))
                  ? this::chooseEvenly
                  : count -> 0,
              tasks.get(i) || firstCome ? this::chooseEvenly : count -> 0);
    }
    List<BlockedTransfer> transfers = process.transfers();
    open(transfers);
    codec = process.features().holds() ? new StateCodec(this, transfers) : null;
  }

  /**
   * Takes up a state under the present counts of servers. Without a {@code code}, its customers
   * have just arrived.
   */
  void load(int[] from, int @Nullable [] code) {
    System.arraycopy(from, 0, lengths, 0, from.length);
    if (codec != null) {
      clear((customer, queue) -> customers.recycle(customer));
      if (code == null) {
        IntStream.of(tracked).sorted().forEach(i -> populate(i, lengths[i]));
      } else {
        Work.spend(NANOSECONDS_A_CODE + NANOSECONDS_A_CUSTOMER * codec.read(code));
      }
      recount();
      IntStream.of(tracked).forEach(this::restaffed);
    }
  }

  /** The customers of the present state, beyond its lengths. */
  int[] code() {
    return codec == null ? States.NO_CODE : codec.write();
  }

  /** The queue's line in the present state, if it has one. */
  @Nullable Line line(int queue) {
    return lines[queue];
  }

  double intensity(Event event) {
    if (event.intensity() instanceof Intensity.Serving serving && lines[serving.queue()] != null) {
      int busy = Objects.requireNonNull(lines[serving.queue()]).busy();
      return busy == 0 ? 0 : busy * stations.pace(serving.queue(), lengths, within);
    }
    if (event.intensity() instanceof Intensity.Waiting waiting && lines[waiting.queue()] != null) {
      return Objects.requireNonNull(lines[waiting.queue()]).waiting();
    }
    return event.intensity().at(lengths, within);
  }

  /** Lists what an event does or, if it is null, what the immediate events alone do. */
  void list(int[] from, int @Nullable [] code, @Nullable Event event) {
    replayed = 0;
    int ways = 0;
    do {
      load(from, code);
      depth = 0;
      probability = 1;
      redrawn = null;
      if (event == null) {
        interpreter.settle();
      } else {
        interpreter.fire(event);
      }
      if (probability > 0) {
        listener.reached(lengths, code(), probability, redrawn);
      }
      Work.spend(NANOSECONDS_A_WAY);
      if (++ways > MAX_WAYS) {
        throw new Failure(new Interpreter.Livelock());
      }
    } while (nextWay());
  }

  private boolean nextWay() {
    while (depth > 0 && ++choices[depth - 1] == options[depth - 1]) {
      depth--;
    }
    replayed = depth;
    return depth > 0;
  }

  private int next(int count) {
    if (depth == choices.length) {
      choices = Arrays.copyOf(choices, 2 * depth);
      options = Arrays.copyOf(options, 2 * depth);
    }
    if (depth >= replayed) {
      choices[depth] = 0;
      options[depth] = count;
    }
    return choices[depth++];
  }

  /** A flow counts once, in the first way that passes through it. */
  private void count(int queue, Flow flow, int customers) {
    if (depth >= replayed && customers != 0 && probability > 0) {
      listener.flow(queue, flow, probability * customers, redrawn);
    }
  }

  @Override
  public double now(Schedule schedule) {
    return schedule.at(within, within, this);
  }

  @Override
  public void send(int client) {
    throw new IllegalStateException("the chain of lengths has no timeouts");
  }

  @Override
  public double within() {
    return within;
  }

  @Override
  public int choose(double[] probabilities) {
    if (probability < NEGLIGIBLE) {
      // Cycling through the options leaves any loop that has a way out.
      next(1);
      return depth % probabilities.length;
    }
    int choice = next(probabilities.length);
    probability *= probabilities[choice];
    return choice;
  }

  @Override
  public int chooseEvenly(int count) {
    probability /= count;
    return next(count);
  }

  @Override
  public boolean probability(double of) {
    if (of <= 0 || of >= 1) {
      return of >= 1;
    }
    boolean holds = next(2) == 0;
    probability *= holds ? of : 1 - of;
    return holds;
  }

  @Override
  public boolean stayedWithin(double deadline) {
    throw new IllegalStateException("the chain of lengths has no join times");
  }

  @Override
  protected void find(int queue, int count) {
    for (int k = 0; k < count && depth >= replayed && probability > 0; k++) {
      listener.joined(queue, lengths[queue] + k, probability, redrawn);
    }
  }

  @Override
  protected void changed(int queue, int by, Flow flow) {
    count(queue, flow, flow == Flow.ARRIVALS ? by : -by);
    restaffed(queue);
  }

  @Override
  protected void restaffed(int queue) {
    Line line = lines[queue];
    if (line != null && !model.queue(queue).fork() && !model.queue(queue).entrance()) {
      line.settle(0, stations.places(queue, within), 1);
    }
  }

  @Override
  protected void lost(int queue, int count) {
    count(queue, Flow.ARRIVALS, count);
    count(queue, Flow.LOSS, count);
  }

  @Override
  public void strike(int queue, Effect effect) {
    struck.list(effect, stations.target(queue, lengths, within), lengths[queue]);
    int outcome = next(struck.size());
    probability *= struck.probability(outcome);
    int length = struck.length(outcome);
    Effect.Redraw distribution = struck.distribution(outcome);
    if (distribution != null) {
      int last = Math.min(tops[queue] + 1, model.queue(queue).capacity());
      length = next(last + 1);
      redrawn = new Redrawn(distribution, queue, length, length == last);
    }
    shrink(queue, lengths[queue] - length);
  }
}
