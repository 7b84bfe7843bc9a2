package io.mayfly.namenode.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.message.DatanodeInfo;
import io.mayfly.core.internal.message.Fence;
import io.mayfly.core.internal.message.Heartbeat;
import io.mayfly.core.internal.message.Register;
import io.mayfly.core.internal.message.Registered;
import io.mayfly.core.internal.message.Span;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.MayflyException;
import java.util.List;

/** A registration with a {@link Rig}, and one region of plain memory for its extents. */
public final class TestDatanode {
  public final TestConnection connection;
  public final Registered registered;
  final byte[] region;

  TestDatanode(TestConnection connection, String id, String storageClass, String host, int bytes)
      throws MayflyException {
    this.connection = connection;
    DatanodeInfo info = new DatanodeInfo(id, 0, "127.0.0.1", 7000, host, storageClass);
    Register offer = new Register(info, List.of(new Span(0, bytes)));
    registered = connection.call(Op.REGISTER, offer, Registered::read);
    region = new byte[bytes];
  }

  public long incarnation() {
    return registered.incarnation();
  }

  public List<Fence> heartbeat() throws MayflyException {
    return heartbeat(connection, List.of());
  }

  public List<Fence> heartbeat(TestConnection on, List<Fence> completed) throws MayflyException {
    Heartbeat beat = new Heartbeat(incarnation(), completed.stream().map(Fence::fenceId).toList());
    return on.call(Op.HEARTBEAT, beat, in -> in.getList(Fence::read));
  }

  public void completeFences() throws MayflyException {
    assertThat(heartbeat(connection, heartbeat())).isEmpty();
  }
}
