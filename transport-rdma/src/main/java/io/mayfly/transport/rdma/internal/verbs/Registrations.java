package io.mayfly.transport.rdma.internal.verbs;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.SVCRegMr;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.NativeMemory;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Remembers registered memory, to release it all at once. Its owner serializes the calls. */
public final class Registrations {
  /** Each with its buffer, which must not be collected while the device knows it. */
  private final Map<SVCRegMr, ByteBuffer> registered = new HashMap<>();

  /** Takes note of a registration, whether or not it is then executed, and returns it. */
  public SVCRegMr track(SVCRegMr registration, ByteBuffer buffer) {
    registered.put(registration, buffer);
    return registration;
  }

  /** Unlocks the memory. No queue pair may be using it. */
  public void release() {
    for (SVCRegMr registration : registered.keySet()) {
      IbvMr region = registration.getMr();
      if (region != null && region.isOpen()) {
        Closeables.closeQuietly(() -> region.deregMr().execute());
      }
    }
    registered.clear();
  }

  /** Also frees the buffers, which must be whole direct ones that nobody will touch again. */
  public void releaseAndFree() {
    List<ByteBuffer> buffers = List.copyOf(registered.values());
    release();
    buffers.forEach(NativeMemory::free);
  }
}
