package io.mayfly.namenode.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Body;
import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.message.Versions;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.namenode.rig.Changes;
import io.mayfly.namenode.rig.Rig;
import io.mayfly.namenode.rig.TestClient;
import io.mayfly.namenode.rig.TestDatanode;
import io.mayfly.namenode.rig.TestWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;

/** Makes the same random calls of a real namenode and of the model, and expects the same. */
final class Workload {
  private static final int MAX_WRITERS = 6;
  private static final int MAX_WRITE_BYTES = 12_000;

  /** Something done to a model, or to the real thing. */
  private interface Action<T> {
    void on(T target) throws MayflyException;
  }

  /** One change of a batch, what it does to the model, and what follows if it commits. */
  private record Step(Change change, Action<Model> effect, Runnable committed) {
    Step(Change change, Action<Model> effect) {
      this(change, effect, () -> {});
    }
  }

  /** The simple name of each failure met, and of each kind of change that committed. */
  final Set<String> seen = new TreeSet<>();

  private final Rig rig;
  private final Dice dice;
  private final TestClient client;
  private final Comparison comparison;
  private final List<TestDatanode> datanodes;
  private final List<ModelWriter> writers = new ArrayList<>();
  private final List<Long> ownerIds = new ArrayList<>();
  private Model model;

  Workload(Rig rig, long seed) throws MayflyException {
    this.rig = rig;
    dice = new Dice(seed);
    model = new Model(rig);
    datanodes =
        List.of(
            rig.datanode("a", "dram", 64 * Rig.KIB),
            rig.datanode("b", "dram", 128 * Rig.KIB),
            rig.datanode("c", "flash", 8 * Rig.MIB));
    client = rig.client();
    client.repeatEveryCall();
    comparison = new Comparison(client);
    comparison.check(model);
  }

  void step() throws MayflyException {
    int roll = dice.nextInt(100);
    if (roll < 55) {
      commit();
    } else if (roll < 67 && writers.size() < MAX_WRITERS) {
      openWriter();
    } else if (roll < 88 && !writers.isEmpty()) {
      write(dice.pick(writers));
    } else if (roll < 90 && !writers.isEmpty()) {
      release(dice.pick(writers));
    } else if (roll < 98) {
      passTime();
    } else {
      openOrCloseOwner();
    }
    comparison.check(model);
    assertThat(rig.status().nodeCount()).isEqualTo(model.items.size() - 1);
  }

  /** Removes everything, and ends the session with its writers open. */
  void cleanUp() throws MayflyException {
    for (String path : model.childrenOf("/")) {
      client.commit(Changes.remove(path));
    }
    client.commit(
        new Change.SetAttributes(
            NodePath.ROOT,
            Versions.ANY,
            Attributes.NONE,
            List.copyOf(model.items.get("/").attributes.keySet())));
    client.closeLease(client.sessionId);
    for (TestDatanode datanode : datanodes) {
      datanode.completeFences();
    }
  }

  private void commit() {
    List<ModelWriter> unused = new ArrayList<>(writers);
    List<Step> steps = new ArrayList<>();
    for (int left = dice.oneIn(3) ? 2 + dice.nextInt(4) : 1; left > 0; left--) {
      boolean useWriter = !unused.isEmpty() && dice.oneIn(4);
      steps.add(useWriter ? publish(unused.remove(dice.nextInt(unused.size()))) : change());
    }
    Change[] changes = steps.stream().map(Step::change).toArray(Change[]::new);
    Action<Model> effects =
        draft -> {
          for (Step step : steps) {
            step.effect().on(draft);
          }
        };
    if (both(effects, real -> assertThat(real.commit(changes)).hasSameSizeAs(changes))) {
      steps.forEach(step -> step.committed().run());
      steps.forEach(step -> seen.add(step.change().getClass().getSimpleName()));
    }
  }

  private Step change() {
    int roll = dice.nextInt(22);
    if (roll >= 20) {
      String key = dice.nextBoolean() ? dice.leafPath(model) : dice.newPath(model);
      return new Step(new Change.RemoveKey(Changes.path(key)), draft -> draft.removeKey(key));
    }
    String path =
        roll < 10 ? dice.newPath(model) : roll < 12 ? dice.leafPath(model) : dice.oldPath(model);
    NodePath at = Changes.path(path);
    long ifVersion = dice.condition(model, path);
    boolean flag = dice.nextBoolean();
    if (roll < 10) {
      NodeSpec spec = dice.spec(model, path, false, ownerIds);
      byte[] bytes = spec.type().isContainer() || dice.oneIn(4) ? new byte[0] : dice.bytes(300);
      return new Step(
          new Change.Create(at, ifVersion, spec, Body.of(Inline.of(bytes))),
          draft -> draft.create(path, ifVersion, spec, bytes));
    } else if (roll < 12) {
      Model.Item item = model.items.get(path);
      long length = dice.nextInt(2 + (item == null ? 0 : item.bytes.length));
      return new Step(
          new Change.Truncate(at, ifVersion, length),
          draft -> draft.truncate(path, ifVersion, length));
    } else if (roll < 14) {
      return new Step(
          new Change.Remove(at, ifVersion, flag), draft -> draft.remove(path, ifVersion, flag));
    } else if (roll < 18) {
      String to = dice.oneIn(3) ? dice.oldPath(model) : dice.newPath(model);
      return new Step(
          new Change.Move(at, ifVersion, Changes.path(to), flag),
          draft -> draft.move(path, ifVersion, to, flag));
    } else if (roll < 19) {
      Attributes set = flag ? dice.attributes() : Attributes.NONE;
      List<String> removed = List.of(dice.attributeKey());
      return new Step(
          new Change.SetAttributes(at, ifVersion, set, removed),
          draft -> draft.setAttributes(path, ifVersion, set, removed));
    }
    return new Step(new Change.Check(at, ifVersion), draft -> draft.check(path, ifVersion));
  }

  private Step publish(ModelWriter writer) {
    if (writer.isStaging()) {
      String path = dice.newPath(model);
      NodeSpec spec = dice.spec(model, path, true, ownerIds);
      return new Step(
          Changes.create(path, spec, writer.real.body()),
          draft -> draft.create(path, Versions.ANY, spec, writer.laidOver(new byte[0])),
          () -> writers.remove(writer));
    }
    boolean close = dice.oneIn(3);
    return new Step(
        new Change.Publish(Versions.ANY, writer.real.body(), close),
        draft -> writer.publishIn(draft, close),
        close ? () -> writers.remove(writer) : writer::published);
  }

  private void openWriter() {
    Mutation.OpenWriter.Mode mode = dice.pick(List.of(Mutation.OpenWriter.Mode.values()));
    boolean unchecked = mode == Mutation.OpenWriter.Mode.STAGE_UNCHECKED;
    boolean stages = unchecked || mode == Mutation.OpenWriter.Mode.STAGE;
    boolean creates = stages || mode == Mutation.OpenWriter.Mode.CREATE;
    String path = creates ? dice.newPath(model) : dice.leafPath(model);
    NodeSpec spec = dice.spec(model, path, true, ownerIds);
    int extentBytes = dice.nextInt(5) * 4000;
    AtomicReference<TestWriter> opened = new AtomicReference<>();
    Action<Model> effect =
        draft -> {
          Model.Item item =
              creates
                  ? (stages ? draft.copy() : draft).create(path, Versions.ANY, spec, new byte[0])
                  : draft.requireIdleLeaf(path, Versions.ANY);
          item.appending = mode != Mutation.OpenWriter.Mode.UPDATE;
        };
    if (both(
        unchecked ? draft -> {} : effect,
        real -> opened.set(real.open(mode, path, spec, extentBytes)))) {
      Object identity = stages ? null : model.items.get(path).identity;
      writers.add(new ModelWriter(opened.get(), mode, identity));
      seen.add(mode.name());
    }
  }

  private void write(ModelWriter writer) throws MayflyException {
    if (writer.isOrphanedIn(model)) {
      assertThatThrownBy(writer.real::nextExtent).isInstanceOf(NotFoundException.class);
      release(writer);
    } else {
      boolean jumps = writer.isUpdating() && dice.nextBoolean();
      int position = jumps ? dice.nextInt(2 * MAX_WRITE_BYTES) : (int) writer.real.end();
      writer.write(position, dice.bytes(dice.nextBoolean() ? MAX_WRITE_BYTES : 200));
    }
  }

  private void release(ModelWriter writer) throws MayflyException {
    client.release(writer.real.handle, dice.nextInt(2));
    writer.endIn(model);
    writers.remove(writer);
  }

  private void passTime() throws MayflyException {
    rig.pass(1 + dice.nextInt(100));
    model.expire();
    assertThat(client.renew(client.connection)).isEmpty();
    for (TestDatanode datanode : datanodes) {
      datanode.completeFences();
    }
  }

  private void openOrCloseOwner() throws MayflyException {
    if (model.owners.size() < 2) {
      long ownerId = client.openOwner(Duration.ofDays(1).toMillis());
      ownerIds.add(ownerId);
      model.owners.add(ownerId);
    } else {
      long ownerId = dice.pick(ownerIds);
      client.closeLease(ownerId);
      model.owners.remove(ownerId);
      model.expire();
    }
  }

  /** Returns whether both succeeded. Otherwise both failed alike, and the model is as it was. */
  private boolean both(Action<Model> onModel, Action<TestClient> onReal) {
    Model draft = model.copy();
    Throwable expected = catchThrowable(() -> onModel.on(draft));
    Throwable actual = catchThrowable(() -> onReal.on(client));
    if (expected == null) {
      assertThat(actual).isNull();
      model = draft;
      return true;
    }
    assertThat(actual).isInstanceOf(MayflyException.class).hasSameClassAs(expected);
    seen.add(expected.getClass().getSimpleName());
    return false;
  }
}
