package io.mayfly.namenode.internal.space;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.message.ClassReport;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.StoreFullException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The configured classes, and the order in which a node's attributes try them. Only the holder of
 * the writer mutex may call.
 */
public final class StorageClasses {
  private final Map<String, StorageClass> byName = new HashMap<>();
  private List<String> order = List.of();

  public void configure(List<String> names) {
    order = names;
  }

  /** Refuses attributes that ask for a placement that cannot exist. */
  public void check(Attributes attributes) throws BadRequestException {
    String name = attributes.get(Attributes.STORAGE_CLASS);
    if (name != null) {
      requireKnown(name);
    }
    String pinned = attributes.get(Attributes.PINNED);
    if (pinned != null && !pinned.equals("true") && !pinned.equals("false")) {
      throw new BadRequestException(
          "attribute %s is %s, but must be true or false"
              .formatted(Attributes.PINNED, Text.quote(pinned)));
    }
  }

  public List<ClassReport> reports() {
    return order.stream().map(name -> named(name).report()).toList();
  }

  void requireKnown(String name) throws BadRequestException {
    if (!order.contains(name)) {
      throw new BadRequestException(
          "there is no storage class %s; the namenode's mayfly.classes are %s"
              .formatted(Text.quote(name), Text.escape(String.join(", ", order))));
    }
  }

  StorageClass named(String name) {
    return byName.computeIfAbsent(name, StorageClass::new);
  }

  /** A datanode with at least one free chunk. */
  Datanode pick(int wantedBytes, Attributes attributes) throws StoreFullException {
    List<String> permitted = permitted(attributes);
    for (String name : permitted) {
      Datanode datanode = named(name).pick(wantedBytes, attributes.get(Attributes.HOST));
      if (datanode != null) {
        return datanode;
      }
    }
    StringJoiner use = new StringJoiner(", ");
    permitted.forEach(name -> use.add(named(name).describeUse()));
    throw new StoreFullException(
        "the store is full%s: %s; remove some data or start a datanode"
            .formatted(permitted.size() < order.size() ? " for a pinned node" : "", use));
  }

  private List<String> permitted(Attributes attributes) {
    String preferred = attributes.get(Attributes.STORAGE_CLASS);
    if (preferred == null) {
      return order;
    }
    if ("true".equals(attributes.get(Attributes.PINNED))) {
      return List.of(preferred);
    }
    List<String> names = new ArrayList<>(order);
    names.remove(preferred);
    names.add(0, preferred);
    return names;
  }
}
