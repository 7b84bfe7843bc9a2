package io.mayfly.transport.rdma.internal.verbs;

import io.mayfly.core.internal.Text;
import io.mayfly.error.DeviceException;
import java.io.IOException;

/** Words the failures of native calls. The native library finds this class by name. */
final class NativeFailures {
  private NativeFailures() {}

  /**
   * The exception for a failed call.
   *
   * @param neededBytes what the call tried to lock, or 0 if only the driver knows
   * @param lockedLimitBytes the limit on locked memory if that may be the cause, else negative
   */
  static IOException describe(String call, String error, long neededBytes, long lockedLimitBytes) {
    String failure = call + ": " + error;
    if (lockedLimitBytes < 0) {
      return new DeviceException("RDMA call failed, " + failure);
    }
    return new DeviceException(
        "too little locked memory for RDMA: `ulimit -l` allows "
            + Text.size(lockedLimitBytes)
            + " in all, and "
            + (neededBytes > 0 ? Text.size(neededBytes) + " more was" : "room for a queue was")
            + " needed ("
            + failure
            + "); raise it with `ulimit -l unlimited`, memlock in /etc/security/limits.conf,"
            + " or LimitMEMLOCK=infinity under systemd");
  }
}
