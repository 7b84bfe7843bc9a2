package io.mayfly.namenode.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.ListPage;
import io.mayfly.core.internal.message.NodeEntry;
import io.mayfly.core.internal.message.NodeInfo;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.rig.Changes;
import io.mayfly.namenode.rig.TestClient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Checks that every way of looking at the real namespace agrees with the model. */
final class Comparison {
  private final TestClient client;
  private long highestVersion;

  Comparison(TestClient client) {
    this.client = client;
  }

  /** The model learns the versions of the nodes that have changed. */
  void check(Model model) throws MayflyException {
    long highestBefore = highestVersion;
    for (Map.Entry<String, Model.Item> each : model.items.entrySet()) {
      String path = each.getKey();
      Model.Item item = each.getValue();
      NodeEntry entry = client.lookup(path);
      assertThat(entry).as(path).isNotNull();
      if (item.version == Model.FRESH) {
        item.version = entry.info().version();
        assertThat(item.version).as(path).isGreaterThan(highestBefore);
        highestVersion = Math.max(highestVersion, item.version);
      }
      List<String> children = item.type.isContainer() ? model.childrenOf(path) : List.of();
      assertThat(entry.info()).as(path).isEqualTo(infoOf(item, children.size()));
      if (item.type.isContainer()) {
        assertThat(listing(path, item.version)).isEqualTo(item.enumerable ? children : List.of());
      } else {
        Content content =
            item.type == NodeType.FILE ? entry.content() : client.connection.get(path);
        assertThat(Arrays.mismatch(client.read(content), item.bytes)).as(path).isEqualTo(-1);
      }
    }
  }

  private List<String> listing(String path, long version) throws MayflyException {
    List<String> paths = new ArrayList<>();
    String last = "";
    ListPage page;
    do {
      page = client.connection.list(path, last, false, 3);
      assertThat(page.containerVersion()).isEqualTo(version);
      for (NodeEntry entry : page.entries()) {
        last = entry.name();
        paths.add(Changes.path(path).child(last).toString());
      }
    } while (page.more());
    return paths;
  }

  private static NodeInfo infoOf(Model.Item item, int childCount) throws MayflyException {
    return new NodeInfo(
        item.type,
        item.version,
        item.bytes.length,
        childCount,
        item.modifiedMs,
        item.expiresAtMs,
        item.ownerId,
        item.enumerable,
        item.appending,
        Attributes.of(item.attributes));
  }
}
