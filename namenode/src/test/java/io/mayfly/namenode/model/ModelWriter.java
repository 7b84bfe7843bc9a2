package io.mayfly.namenode.model;

import io.mayfly.core.internal.message.Mutation;
import io.mayfly.error.BusyException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.namenode.rig.TestWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A real writer, and what the model must show once it publishes. */
final class ModelWriter {
  private record Write(int position, byte[] bytes) {}

  final TestWriter real;
  final Mutation.OpenWriter.Mode mode;
  private final Object nodeIdentity;
  private final List<Write> unpublished = new ArrayList<>();

  ModelWriter(TestWriter real, Mutation.OpenWriter.Mode mode, Object nodeIdentity) {
    this.real = real;
    this.mode = mode;
    this.nodeIdentity = nodeIdentity;
  }

  boolean isStaging() {
    return mode == Mutation.OpenWriter.Mode.STAGE
        || mode == Mutation.OpenWriter.Mode.STAGE_UNCHECKED;
  }

  boolean isUpdating() {
    return mode == Mutation.OpenWriter.Mode.UPDATE;
  }

  boolean isOrphanedIn(Model model) {
    return !isStaging() && model.find(nodeIdentity) == null;
  }

  void write(int position, byte[] bytes) throws MayflyException {
    real.write(position, bytes);
    unpublished.add(new Write(position, bytes));
  }

  byte[] laidOver(byte[] old) {
    byte[] bytes = old.clone();
    for (Write write : unpublished) {
      bytes = Arrays.copyOf(bytes, Math.max(bytes.length, write.position + write.bytes.length));
      System.arraycopy(write.bytes, 0, bytes, write.position, write.bytes.length);
    }
    return bytes;
  }

  void publishIn(Model model, boolean close) throws MayflyException {
    Model.Item item = model.find(nodeIdentity);
    if (item == null) {
      throw new NotFoundException("removed");
    }
    if (isUpdating() && item.appending) {
      throw new BusyException("appending");
    }
    if (!unpublished.isEmpty()) {
      model.setBytes(item, laidOver(item.bytes));
    }
    if (close) {
      endIn(model);
    }
  }

  void published() {
    unpublished.clear();
    real.reportsSent();
  }

  void endIn(Model model) {
    Model.Item item = model.find(nodeIdentity);
    if (item != null && !isUpdating()) {
      item.appending = false;
    }
  }
}
