package io.mayfly.namenode.internal.service;

import io.mayfly.namenode.internal.Ids;
import io.mayfly.namenode.internal.state.Config;
import io.mayfly.namenode.internal.state.RecordLog;
import io.mayfly.namenode.internal.state.StateMachine;
import io.mayfly.namenode.internal.state.StateRecord;
import io.mayfly.transport.internal.spi.Peer;
import io.mayfly.transport.internal.spi.RequestHandler;
import io.mayfly.transport.internal.spi.Service;
import java.util.function.Function;

/** A booted namenode, with no thread and no port of its own. Any thread may call. */
public final class NamenodeService implements Service {
  final TimeSource time;
  final Liveness liveness;
  final StateMachine machine;
  final RecordLog log;
  private final Reaper reaper;
  private volatile boolean stopping;

  /** {@code logFor} makes the way to the new state machine, such as {@link RecordLog#direct}. */
  public NamenodeService(Config config, TimeSource time, Function<StateMachine, RecordLog> logFor) {
    this.time = time;
    liveness = new Liveness(time);
    machine = new StateMachine(liveness);
    log = logFor.apply(machine);
    reaper = new Reaper(machine, log, liveness, time);
    long nowMs = time.wallMs();
    log.submit(new StateRecord.Boot(nowMs, config, Ids.baseAt(nowMs))).join();
  }

  /** Nothing expires unless somebody runs this. */
  public Reaper reaper() {
    return reaper;
  }

  @Override
  public RequestHandler accept(Peer peer) {
    return new NamenodeHandler(this);
  }

  /** Stops the reaper. Connections that close from now on say nothing about their peers. */
  public void stop() {
    stopping = true;
    reaper.stop();
  }

  boolean isStopping() {
    return stopping;
  }
}
