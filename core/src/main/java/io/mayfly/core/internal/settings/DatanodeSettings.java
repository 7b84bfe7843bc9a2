package io.mayfly.core.internal.settings;

import java.util.List;

/** Settings of datanodes. */
public final class DatanodeSettings {
  public static final Setting<String> STORAGE_CLASS =
      new Setting<>(
          "mayfly.datanode.class",
          new ValueType.AnyText(),
          "",
          "The storage class to join, one of `mayfly.classes`. If empty, `dram` or `flash`, by the kind of datanode.");

  public static final Setting<Integer> PORT =
      new Setting<>(
          "mayfly.datanode.port",
          new ValueType.Count(0, 65_535),
          "0",
          "The TCP port that a datanode listens on. 0 means any free one.");

  static final List<Setting<?>> ALL = List.of(STORAGE_CLASS, PORT);

  private DatanodeSettings() {}
}
