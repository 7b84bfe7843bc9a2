package io.mayfly.transport.internal;

import java.lang.System.Logger.Level;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Work for a polling thread. Any thread may add; only that thread calls the rest. */
public final class TaskQueue {
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final Runnable wakeUp;
  private volatile boolean asleep;

  public TaskQueue(Runnable wakeUp) {
    this.wakeUp = wakeUp;
  }

  public void add(Runnable task) {
    tasks.add(task);
    if (asleep) {
      wakeUp.run();
    }
  }

  /** Before it sleeps, the thread says so and then looks for tasks once more. */
  public void setAsleep(boolean asleep) {
    this.asleep = asleep;
  }

  public boolean isEmpty() {
    return tasks.isEmpty();
  }

  /** Returns whether there were any. */
  public boolean runAll() {
    boolean worked = false;
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      worked = true;
      try {
        task.run();
      } catch (RuntimeException e) {
        System.getLogger(TaskQueue.class.getName()).log(Level.ERROR, "a task failed", e);
      }
    }
    return worked;
  }
}
