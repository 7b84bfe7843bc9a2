package io.mayfly.ycsb.internal;

import io.mayfly.error.BadPathException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.UnavailableException;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import site.ycsb.Status;

/** Turns failures into YCSB's statuses, and logs the first of each kind. Thread-safe. */
public final class Failures {
  private static final System.Logger LOG = System.getLogger("io.mayfly.ycsb");

  private final Set<Class<?>> logged = ConcurrentHashMap.newKeySet();

  public Status report(String operation, IOException failure) {
    Status status = statusOf(failure);
    if (logged.add(failure.getClass())) {
      LOG.log(
          System.Logger.Level.WARNING,
          "%s failed as %s: %s (more failures of this kind are counted, but not logged)"
              .formatted(operation, status.getName(), failure.getMessage()));
    }
    return status;
  }

  private static Status statusOf(IOException failure) {
    if (failure instanceof BadRequestException
        || failure instanceof BadPathException
        || failure instanceof LimitExceededException) {
      return Status.BAD_REQUEST;
    }
    if (failure instanceof NotARecordException) {
      return Status.UNEXPECTED_STATE;
    }
    return failure instanceof UnavailableException ? Status.SERVICE_UNAVAILABLE : Status.ERROR;
  }
}
