package io.mayfly.transport.rdma.internal.server;

import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.transport.internal.Spinner;
import io.mayfly.transport.internal.TaskQueue;
import io.mayfly.transport.internal.spi.ListenContext;
import io.mayfly.transport.rdma.internal.verbs.Watch;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/**
 * One thread that serves some clients. It polls only those that were active a moment ago. The
 * others cost nothing until their device raises a notice, and with none active it sleeps.
 */
final class RdmaLoop implements AutoCloseable {

  /** How often a busy loop spends a system call to hear from its idle clients. */
  private static final long NOTICE_CHECK_NS = 20_000;

  /** How often each client's deadlines are looked at. */
  private static final long SWEEP_NS = TimeUnit.SECONDS.toNanos(1);

  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final Watch watch = new Watch();
  private final long spinNs;
  private final TaskQueue tasks = new TaskQueue(watch::wake);
  private final Map<Integer, RdmaLink> links = new HashMap<>();
  private final List<RdmaLink> active = new ArrayList<>();
  private final IntConsumer noticeTaker = this::takeNotice;
  private final Thread thread;
  private int nextTag;

  private volatile boolean stopping;

  RdmaLoop(ListenContext context, int index) throws IOException {
    spinNs = context.settings().get(ClientSettings.SPIN).toNanos();
    thread = Threads.start(context.name() + "-rdma-" + index, this::run);
  }

  /** Runs a task on the loop's thread. Any thread may call. */
  void execute(Runnable task) {
    tasks.add(task);
  }

  void add(RdmaLink link) {
    do {
      nextTag = (nextTag + 1) & Integer.MAX_VALUE;
    } while (links.putIfAbsent(nextTag, link) != null);
    link.start(watch, nextTag);
    activate(link);
  }

  /** Has a link polled until it has been idle for a while. */
  void activate(RdmaLink link) {
    link.activeNs = System.nanoTime();
    if (!link.polled) {
      link.polled = true;
      active.add(link);
    }
  }

  @Override
  public void close() {
    stopping = true;
    watch.wake();
    Threads.join(thread, STOP_TIMEOUT);
  }

  private void run() {
    try (watch) {
      long workedNs = System.nanoTime();
      long checkedNs = workedNs;
      long sweptNs = workedNs;
      while (!stopping) {
        long nowNs = System.nanoTime();
        boolean ranTasks = tasks.runAll();
        if (pollActive(nowNs) || ranTasks) {
          workedNs = nowNs;
        } else if (active.isEmpty()) {
          sleep();
        } else {
          Spinner.pause(nowNs - workedNs, Long.MAX_VALUE);
        }
        if (nowNs - checkedNs > NOTICE_CHECK_NS) {
          checkedNs = nowNs;
          watch.await(0, noticeTaker);
        }
        if (nowNs - sweptNs > SWEEP_NS) {
          sweptNs = nowNs;
          links.values().removeIf(link -> link.sweep(nowNs));
        }
      }
    } finally {
      tasks.runAll();
      links.values().forEach(RdmaLink::close);
      tasks.runAll();
    }
  }

  private boolean pollActive(long nowNs) {
    boolean worked = false;
    for (int i = active.size() - 1; i >= 0; i--) {
      RdmaLink link = active.get(i);
      if (link.poll()) {
        link.activeNs = System.nanoTime();
        worked = true;
      } else if (nowNs - link.activeNs >= spinNs && link.prepareToSleep()) {
        link.polled = false;
        active.remove(i);
      }
    }
    return worked;
  }

  private void sleep() {
    tasks.setAsleep(true);
    if (tasks.isEmpty()) {
      watch.await(links.isEmpty() ? Long.MAX_VALUE : SWEEP_NS, noticeTaker);
    }
    tasks.setAsleep(false);
  }

  private void takeNotice(int tag) {
    RdmaLink link = links.get(tag);
    if (link != null) {
      link.takeNotice();
      activate(link);
    }
  }
}
