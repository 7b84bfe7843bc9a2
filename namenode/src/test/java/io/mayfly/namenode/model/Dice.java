package io.mayfly.namenode.model;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.message.Versions;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.rig.Changes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;

/** Seeded choices, from so few names that calls keep meeting each other's nodes. */
final class Dice extends Random {
  /** The first two have the same hash, and the last sorts after them only if bytes are unsigned. */
  private static final List<String> NAMES = List.of("Aa", "BB", "c", "\u00e9");

  Dice(long seed) {
    super(seed);
  }

  boolean oneIn(int count) {
    return nextInt(count) == 0;
  }

  <T> T pick(Collection<T> choices) {
    return List.copyOf(choices).get(nextInt(choices.size()));
  }

  byte[] bytes(int maxLength) {
    byte[] bytes = new byte[1 + nextInt(maxLength)];
    nextBytes(bytes);
    return bytes;
  }

  /** Mostly of a node that exists. */
  String oldPath(Model model) {
    return oneIn(8) ? newPath(model) : pick(model.items.keySet());
  }

  /** Mostly of a File or KeyValue. */
  String leafPath(Model model) {
    List<String> leaves = new ArrayList<>(model.items.keySet());
    leaves.removeIf(path -> model.items.get(path).type.isContainer());
    return leaves.isEmpty() || oneIn(8) ? oldPath(model) : pick(leaves);
  }

  /** One or two names below a node that exists. */
  String newPath(Model model) {
    String base = oneIn(6) ? "/" : pick(model.items.keySet());
    if (!model.items.get(base).type.isContainer() && !oneIn(8)) {
      base = Changes.path(base).parent().toString();
    }
    return Changes.path(base + "/" + pick(NAMES) + (oneIn(6) ? "/" + pick(NAMES) : "")).toString();
  }

  long condition(Model model, String path) {
    Model.Item item = model.items.get(path);
    return switch (nextInt(20)) {
      case 0 -> Versions.ABSENT;
      case 1 -> 1;
      case 2, 3, 4 -> item == null ? Versions.ABSENT : item.version;
      default -> Versions.ANY;
    };
  }

  /** Mostly of a type that the parent can hold. */
  NodeSpec spec(Model model, String path, boolean leafOnly, List<Long> ownerIds) {
    Model.Item parent = model.items.get(Changes.path(path).parent().toString());
    List<NodeType> types = new ArrayList<>(List.of(NodeType.values()));
    types.removeIf(type -> leafOnly && type.isContainer());
    if (parent != null && parent.type.isContainer() && !oneIn(10)) {
      types.removeIf(type -> !parent.type.canHold(type));
    }
    NodeType type = pick(types);
    return new NodeSpec(
        type,
        oneIn(2) ? NodeSpec.IfExists.REPLACE : pick(List.of(NodeSpec.IfExists.values())),
        nextBoolean(),
        type != NodeType.TABLE || nextBoolean(),
        oneIn(10) ? 1 + nextInt(2000) : 0,
        oneIn(10) && !ownerIds.isEmpty() ? pick(ownerIds) : 0,
        oneIn(4) ? attributes() : Attributes.NONE);
  }

  Attributes attributes() {
    return Changes.attributes(attributeKey(), "value " + nextInt(3));
  }

  String attributeKey() {
    return (oneIn(3) ? "self." : "") + pick(NAMES);
  }
}
