package io.mayfly.transport.internal;

/**
 * Notices that one thread shares its core with a busy one. Yielding to such a thread costs a whole
 * time slice, whereas a sleeper gets the core back when it is woken, so then it is better to sleep.
 */
final class Contention {
  /** Longer than any of our own threads keeps a core for one request. */
  private static final long SLOW_YIELD_NS = 500_000;

  /** Short, since one slow yield may be a compiler or collector thread passing by. */
  private static final long FIRST_REST_NS = 2_000_000;

  /** Finding out again costs a slice of a few milliseconds, which is under 1% of this. */
  private static final long LONGEST_REST_NS = 500_000_000;

  /** A slow yield this soon after a rest means that the core is still shared. */
  private static final long RELAPSE_NS = 20_000_000;

  private long restNs;
  private long restEndNs;

  boolean forbidsYielding(long nowNs) {
    return restNs > 0 && nowNs - restEndNs < 0;
  }

  void yielded(long startNs, long endNs) {
    if (endNs - startNs >= SLOW_YIELD_NS) {
      boolean relapsed = restNs > 0 && startNs - restEndNs < RELAPSE_NS;
      restNs = relapsed ? Math.min(4 * restNs, LONGEST_REST_NS) : FIRST_REST_NS;
      restEndNs = endNs + restNs;
    }
  }
}
