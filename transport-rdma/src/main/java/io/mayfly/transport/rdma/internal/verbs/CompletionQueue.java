package io.mayfly.transport.rdma.internal.verbs;

import com.ibm.disni.RdmaCqProvider;
import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.SVCReqNotify;
import com.ibm.disni.verbs.impl.NatObject;
import io.mayfly.error.UnavailableException;
import java.io.IOException;

/** A completion queue with its own notice channel. Its owner serializes the calls. */
public class CompletionQueue extends RdmaCqProvider implements AutoCloseable {
  private final SVCReqNotify notice;

  public CompletionQueue(IbvContext device, int entries) throws IOException {
    super(device, entries);
    notice = cq.reqNotification(false);
  }

  long channelHandle() {
    return ((NatObject) compChannel).getObjId();
  }

  /** Asks that the next completion end a {@link Sleeper}'s sleep. Poll once more, then sleep. */
  public void arm() throws IOException {
    notice.execute();
  }

  /** Fails unless the work request succeeded. After one failure the connection is useless. */
  @SuppressWarnings("EnumOrdinal") // DiSNI numbers its statuses by ordinal
  public static void check(IbvWC completion) throws UnavailableException {
    int status = completion.getStatus();
    if (status == IbvWC.IbvWcStatus.IBV_WC_WR_FLUSH_ERR.ordinal()) {
      throw new UnavailableException("the RDMA connection was closed");
    }
    if (status != IbvWC.IbvWcStatus.IBV_WC_SUCCESS.ordinal()) {
      IbvWC.IbvWcStatus[] known = IbvWC.IbvWcStatus.values();
      throw new UnavailableException(
          "the RDMA connection broke with " + (status < known.length ? known[status] : status));
    }
  }

  /** DiSNI destroys the channel first, which fails while the queue exists and leaks it. */
  @Override
  public void close() throws IOException {
    cq.destroyCQ();
    compChannel.destroyCompChannel();
  }
}
