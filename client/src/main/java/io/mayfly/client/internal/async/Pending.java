package io.mayfly.client.internal.async;

import java.io.IOException;

/** A call that has been started without blocking, for one thread at a time to finish. */
@FunctionalInterface
public interface Pending<T> {
  /** Turns one result into another. */
  @FunctionalInterface
  interface Mapper<A, B> {
    B apply(A value) throws IOException;
  }

  /**
   * Does whatever is left. If it is interrupted waiting for the namenode, it may be called again.
   */
  T finish() throws IOException;

  /** Waits for the namenode's reply, if need be, to say whether finishing will move bulk bytes. */
  default boolean needsDatanodes() throws IOException {
    return false;
  }

  default <R> Pending<R> map(Mapper<T, R> mapper) {
    Pending<T> source = this;
    return new Pending<>() {
      @Override
      public R finish() throws IOException {
        return mapper.apply(source.finish());
      }

      @Override
      public boolean needsDatanodes() throws IOException {
        return source.needsDatanodes();
      }
    };
  }
}
