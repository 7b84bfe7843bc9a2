package io.mayfly.client.internal;

import io.mayfly.CreateOptions;
import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The choices behind a {@link CreateOptions}, which changes only a copy that it has just made. */
public final class CreateValues {
  public final Map<String, String> attributes = new HashMap<>();
  public @Nullable Duration timeToLive;
  public long ownerId;
  public @Nullable Boolean makeParents;
  public boolean replace;
  public boolean keepExisting;
  public boolean unpublished;
  public boolean enumerable = true;
  public long expectedLength;

  public CreateValues() {}

  public CreateValues(CreateValues other) {
    attributes.putAll(other.attributes);
    timeToLive = other.timeToLive;
    ownerId = other.ownerId;
    makeParents = other.makeParents;
    replace = other.replace;
    keepExisting = other.keepExisting;
    unpublished = other.unpublished;
    enumerable = other.enumerable;
    expectedLength = other.expectedLength;
  }

  /** What the namenode is told, once the choices are known to suit the type. */
  NodeSpec spec(NodeType type) throws MayflyException {
    refuseIf(replace && type.isContainer(), "replace", type);
    refuseIf(keepExisting && !type.isContainer(), "keepExisting", type);
    refuseIf(!enumerable && type != NodeType.TABLE, "nonEnumerable", type);
    NodeSpec.IfExists ifExists = NodeSpec.IfExists.FAIL;
    if (replace || type == NodeType.KEY_VALUE) {
      ifExists = NodeSpec.IfExists.REPLACE;
    } else if (keepExisting) {
      ifExists = NodeSpec.IfExists.KEEP;
    }
    long timeToLiveMs =
        timeToLive == null
            ? 0
            : Arguments.millis("a time to live", timeToLive, Duration.ofMillis(1));
    return new NodeSpec(
        type,
        ifExists,
        makeParents == null ? type.isContainer() : makeParents,
        enumerable,
        timeToLiveMs,
        ownerId,
        Attributes.of(attributes));
  }

  private static void refuseIf(boolean misused, String option, NodeType type)
      throws BadRequestException {
    if (misused) {
      throw new BadRequestException("the option " + option + " does not apply to a " + type);
    }
  }
}
