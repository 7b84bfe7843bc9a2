package io.mayfly.datanode.internal;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.DatanodeSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.MayflyException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a storage in the store, on one thread: it registers, sends heartbeats, and starts afresh
 * when the namenode has forgotten it. Any thread may call the public methods.
 */
public final class Supervisor implements Datanode {
  private static final Logger LOG = System.getLogger(Supervisor.class.getName());

  /** Pauses between attempts double from the first to the last. */
  private static final Duration FIRST_PAUSE = Duration.ofMillis(20);

  private static final Duration LAST_PAUSE = Duration.ofSeconds(1);

  /** Covers the time that the server and a stuck device each get to stop. */
  private static final Duration STOP_TIMEOUT = Duration.ofMinutes(2);

  private final Settings settings;
  private final String storageClass;
  private final Storage storage;
  private final NamenodeLink namenode;
  private final Semaphore wakeUps = new Semaphore(0);
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private final Thread thread = Threads.create("datanode-heartbeat", this::run);
  private volatile Incarnation incarnation;
  private volatile boolean stopping;

  /** Set from when the namenode disowns the incarnation until there is a new one. */
  private boolean forgotten;

  private Duration pause = FIRST_PAUSE;
  private @Nullable Class<?> loggedTrouble;

  private Supervisor(Settings settings, String defaultClass, Storage storage)
      throws MayflyException {
    String configured = settings.get(DatanodeSettings.STORAGE_CLASS);
    this.settings = settings;
    this.storageClass = configured.isEmpty() ? defaultClass : configured;
    this.storage = storage;
    namenode = new NamenodeLink(settings);
    incarnation = new Incarnation(settings, storageClass, storage, namenode, wakeUps::release);
  }

  /** Serves the storage, and returns once it is registered. It closes it, also on failure. */
  public static Datanode start(Settings settings, String defaultClass, Storage storage)
      throws IOException {
    Supervisor supervisor;
    try {
      supervisor = new Supervisor(settings, defaultClass, storage);
    } catch (IOException | RuntimeException e) {
      storage.close();
      throw e;
    }
    try {
      supervisor.registerFirst();
    } catch (IOException | RuntimeException e) {
      supervisor.release();
      throw e;
    }
    supervisor.thread.start();
    return supervisor;
  }

  @Override
  public Address address() {
    return incarnation.address();
  }

  @Override
  public CompletableFuture<@Nullable Void> ended() {
    return ended.copy();
  }

  @Override
  public void close() {
    synchronized (this) {
      if (!stopping) {
        stopping = true;
        thread.interrupt();
      }
    }
    Threads.join(thread, STOP_TIMEOUT);
  }

  private void registerFirst() throws IOException {
    long giveUpNs = deadlineNs();
    while (true) {
      try {
        incarnation.register(giveUpNs);
        pause = FIRST_PAUSE;
        return;
      } catch (IOException e) {
        long pauseNs = nextPauseNs();
        // An attempt with no time left would report its own deadline instead of the cause.
        if (!NamenodeLink.isPassing(e) || giveUpNs - System.nanoTime() < 2 * pauseNs) {
          throw e;
        }
        sleep(pauseNs);
      }
    }
  }

  private void run() {
    Throwable fatal = null;
    try {
      while (!stopping) {
        storage.checkUsable();
        sleep(step());
      }
    } catch (IOException | RuntimeException | Error e) {
      fatal = e;
    }
    boolean asked;
    synchronized (this) {
      asked = stopping;
      stopping = true;
    }
    Thread.interrupted(); // close() sends no further one, so the storage can be closed in peace
    try {
      release();
    } finally {
      if (asked || fatal == null) {
        ended.complete(null);
      } else {
        LOG.log(Level.ERROR, this + " has stopped: " + Text.cause(fatal));
        ended.completeExceptionally(fatal);
      }
    }
  }

  /** Does what is due, and returns the time until more is. It throws only what is fatal. */
  private long step() throws IOException {
    boolean offering = false;
    try {
      if (forgotten) {
        return startAfresh();
      }
      if (!incarnation.isRegistered()) {
        namenode.connect(deadlineNs());
        offering = true;
        incarnation.register(deadlineNs());
        return 0;
      }
      long waitNs = incarnation.heartbeat(deadlineNs());
      noteSuccess();
      return waitNs;
    } catch (LeaseExpiredException e) {
      LOG.log(Level.WARNING, "the namenode no longer knows " + this + ", which starts again empty");
      forgotten = true;
      return 0;
    } catch (IOException e) {
      if (stopping || (offering && !NamenodeLink.isPassing(e))) {
        throw e;
      }
      noteTrouble(e);
      return nextPauseNs();
    }
  }

  private long startAfresh() throws IOException {
    incarnation.end();
    storage.reset();
    Duration grace = incarnation.remainingGrace();
    if (!grace.isZero()) {
      LOG.log(Level.INFO, this + " waits " + Text.duration(grace) + " for its old writers to stop");
      return grace.toNanos();
    }
    incarnation = new Incarnation(settings, storageClass, storage, namenode, wakeUps::release);
    forgotten = false;
    return 0;
  }

  private void noteTrouble(IOException cause) {
    Level level = cause.getClass().equals(loggedTrouble) ? Level.DEBUG : Level.WARNING;
    LOG.log(level, () -> this + " is out of the store, and keeps trying: " + Text.cause(cause));
    loggedTrouble = cause.getClass();
  }

  private void noteSuccess() {
    if (loggedTrouble != null) {
      LOG.log(Level.INFO, this + " is back in the store at " + namenode.address().uri());
    }
    loggedTrouble = null;
    pause = FIRST_PAUSE;
  }

  private long nextPauseNs() {
    long pauseNs = pause.toNanos();
    pause = Duration.ofNanos(Math.min(2 * pauseNs, LAST_PAUSE.toNanos()));
    return pauseNs;
  }

  private void sleep(long timeoutNs) throws InterruptedIOException {
    try {
      if (wakeUps.tryAcquire(timeoutNs, TimeUnit.NANOSECONDS)) {
        wakeUps.drainPermits();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the namenode");
    }
  }

  private long deadlineNs() {
    return System.nanoTime() + settings.get(ClientSettings.TIMEOUT).toNanos();
  }

  /** The namenode hears first, so that it sends nobody to a server that is going. */
  private void release() {
    Closeables.closeQuietly(
        namenode,
        incarnation::end,
        () -> storage.recordWriterGrace(incarnation.remainingGrace()),
        storage);
  }

  @Override
  public String toString() {
    return "datanode " + Text.quote(storage.id());
  }
}
