package io.mayfly.namenode.internal.tree;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that have a time to live or an owner. Any thread may ask for the next expiry; the rest
 * is for the applying thread.
 */
public final class Lifetimes {
  /** A deadline or an owner, then the lifetime's id. */
  private record Key(long group, long lifetimeId) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      int byGroup = Long.compare(group, other.group);
      return byGroup != 0 ? byGroup : Long.compare(lifetimeId, other.lifetimeId);
    }
  }

  private final NavigableMap<Key, Node> byDeadline = new TreeMap<>();
  private final NavigableMap<Key, Node> byOwner = new TreeMap<>();
  private volatile long nextExpiryMs = Long.MAX_VALUE;

  public long nextExpiryMs() {
    return nextExpiryMs;
  }

  public @Nullable Node firstExpiredAt(long timeMs) {
    return nextExpiryMs <= timeMs ? byDeadline.firstEntry().getValue() : null;
  }

  public @Nullable Node firstOwnedBy(long ownerId) {
    Map.Entry<Key, Node> entry = byOwner.ceilingEntry(new Key(ownerId, 0));
    return entry != null && entry.getKey().group() == ownerId ? entry.getValue() : null;
  }

  void add(Node node, Traits traits) {
    if (traits.ownerId != 0) {
      byOwner.put(new Key(traits.ownerId, traits.lifetimeId), node);
    }
    if (traits.expiresAtMs != 0) {
      byDeadline.put(new Key(traits.expiresAtMs, traits.lifetimeId), node);
      nextExpiryMs = byDeadline.firstKey().group();
    }
  }

  void remove(Traits traits) {
    if (traits.ownerId != 0) {
      byOwner.remove(new Key(traits.ownerId, traits.lifetimeId));
    }
    if (traits.expiresAtMs != 0) {
      byDeadline.remove(new Key(traits.expiresAtMs, traits.lifetimeId));
      nextExpiryMs = byDeadline.isEmpty() ? Long.MAX_VALUE : byDeadline.firstKey().group();
    }
  }
}
