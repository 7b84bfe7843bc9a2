package io.mayfly.client.internal;

import io.mayfly.StoreStatus;
import io.mayfly.client.internal.session.NamenodeLink;
import io.mayfly.core.internal.message.DatanodeReport;
import io.mayfly.core.internal.message.StoreReport;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.model.DatanodeStatus;
import io.mayfly.model.StorageClassStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A store's status, put together from the namenode's pages. */
record StoreState(
    List<StorageClassStatus> classes,
    List<DatanodeStatus> datanodes,
    long nodeCount,
    long inlineBytes,
    long inlineBudgetBytes,
    int clientCount)
    implements StoreStatus {
  static StoreStatus fetch(NamenodeLink namenode) throws IOException {
    List<DatanodeReport> datanodes = new ArrayList<>();
    StoreReport page;
    do {
      long after =
          datanodes.isEmpty() ? 0 : datanodes.get(datanodes.size() - 1).info().incarnation();
      page = namenode.call(Op.STATUS, out -> out.putLong(after), StoreReport::read);
      datanodes.addAll(page.datanodes());
    } while (page.more());
    return new StoreState(
        List.copyOf(page.classes()),
        List.copyOf(datanodes),
        page.nodeCount(),
        page.inlineBytes(),
        page.inlineBudgetBytes(),
        page.clientCount());
  }
}
