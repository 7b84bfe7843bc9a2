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

  static final List<Setting<?>> ALL = List.of(STORAGE_CLASS);

  private DatanodeSettings() {}
}
