package io.mayfly.core.internal.settings;

import io.mayfly.core.internal.Text;
import io.mayfly.error.BadSettingException;
import java.util.ArrayList;
import java.util.List;

/** Every setting, by the part of the store that reads it. */
public final class SettingCatalog {
  /** Settings that are documented together. */
  public record Group(String title, List<Setting<?>> settings) {}

  public static final List<Group> GROUPS =
      List.of(
          new Group("Clients", ClientSettings.ALL),
          new Group("Every server", ServerSettings.ALL),
          new Group("Namenode", NamenodeSettings.ALL),
          new Group("Datanodes", DatanodeSettings.ALL));

  private SettingCatalog() {}

  public static List<Setting<?>> all() {
    List<Setting<?>> all = new ArrayList<>();
    for (Group group : GROUPS) {
      all.addAll(group.settings());
    }
    return all;
  }

  static Setting<?> find(String key, String origin) throws BadSettingException {
    for (Setting<?> setting : all()) {
      if (setting.key().equals(key)) {
        return setting;
      }
    }
    throw new BadSettingException(
        origin + ": " + Text.quote(key) + " is not a setting; see docs/settings.md");
  }
}
