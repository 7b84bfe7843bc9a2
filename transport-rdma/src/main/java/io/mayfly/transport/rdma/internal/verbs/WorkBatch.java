package io.mayfly.transport.rdma.internal.verbs;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvSge;
import com.ibm.disni.verbs.SVCPostSend;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One-sided requests of one kind, posted in one call, of which only the last raises a completion.
 * DiSNI fixes the length of a list when it prepares the call, so one is kept for each length. Not
 * thread-safe.
 */
public final class WorkBatch {
  /** Past this, a longer list saves nothing worth its memory. */
  private static final int MAX_REQUESTS = 16;

  private final IbvQP queuePair;
  private final int opcode;
  private final IbvMr local;
  private final @Nullable SVCPostSend[] calls = new SVCPostSend[MAX_REQUESTS + 1];
  private final int[] localOffsets = new int[MAX_REQUESTS];
  private final int[] lengths = new int[MAX_REQUESTS];
  private final long[] remoteAddresses = new long[MAX_REQUESTS];
  private final int[] remoteKeys = new int[MAX_REQUESTS];
  private int count;

  /** For requests of {@code opcode}, a READ or a WRITE, whose near end lies in {@code local}. */
  public WorkBatch(IbvQP queuePair, int opcode, IbvMr local) {
    this.queuePair = queuePair;
    this.opcode = opcode;
    this.local = local;
  }

  public int room() {
    return MAX_REQUESTS - count;
  }

  /** Adds a request, unless it is for no bytes. */
  public void add(int localOffset, int length, long remoteAddress, int remoteKey) {
    if (length > 0) {
      localOffsets[count] = localOffset;
      lengths[count] = length;
      remoteAddresses[count] = remoteAddress;
      remoteKeys[count++] = remoteKey;
    }
  }

  /** Posts what was added, if anything. The completion will carry {@code id}. */
  public void post(long id) throws IOException {
    int requests = count;
    if (requests == 0) {
      return;
    }
    count = 0;
    SVCPostSend call = calls[requests];
    if (call == null) {
      call = prepare(requests);
      calls[requests] = call;
    }
    for (int i = 0; i < requests; i++) {
      SVCPostSend.SendWRMod request = call.getWrMod(i);
      request.getSgeMod(0).setAddr(local.getAddr() + localOffsets[i]);
      request.getSgeMod(0).setLength(lengths[i]);
      request.getRdmaMod().setRemote_addr(remoteAddresses[i]);
      request.getRdmaMod().setRkey(remoteKeys[i]);
    }
    call.getWrMod(requests - 1).setWr_id(id);
    call.execute();
  }

  private SVCPostSend prepare(int requests) throws IOException {
    List<IbvSendWR> list = new ArrayList<>();
    for (int i = 0; i < requests; i++) {
      IbvSge buffer = new IbvSge();
      buffer.setLkey(local.getLkey());
      IbvSendWR request = new IbvSendWR();
      request.getSg_list().add(buffer);
      request.setNum_sge(1);
      request.setOpcode(opcode);
      request.setSend_flags(i == requests - 1 ? IbvSendWR.IBV_SEND_SIGNALED : 0);
      list.add(request);
    }
    return queuePair.postSend(list, null);
  }
}
