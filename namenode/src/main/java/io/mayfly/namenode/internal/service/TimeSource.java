package io.mayfly.namenode.internal.service;

import java.util.concurrent.TimeUnit;

/** The clocks that the namenode reads, outside its state machine. Any thread may call. */
public interface TimeSource {
  TimeSource SYSTEM =
      new TimeSource() {
        @Override
        public long wallMs() {
          return System.currentTimeMillis();
        }

        @Override
        public long monotonicMs() {
          return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
        }
      };

  /** The time of day, for records. */
  long wallMs();

  /** A time that never goes back, for leases. */
  long monotonicMs();
}
