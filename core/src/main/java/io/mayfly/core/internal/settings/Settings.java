package io.mayfly.core.internal.settings;

import io.mayfly.error.BadSettingException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Checked values for settings. Immutable: each {@code with} lays new values over a copy. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings(Map.of());

  private final Map<String, Object> values;

  private Settings(Map<String, Object> values) {
    this.values = values;
  }

  /** Lays this process's environment, then its system properties, over these values. */
  public Settings withProcessOverrides() throws BadSettingException {
    Settings result = this;
    for (Setting<?> setting : SettingCatalog.all()) {
      String variable = System.getenv(setting.environmentName());
      if (variable != null && !variable.isEmpty()) {
        result = result.with(setting.key(), variable, setting.environmentName());
      }
      String property = System.getProperty(setting.key());
      if (property != null) {
        result = result.with(setting.key(), property, "system property");
      }
    }
    return result;
  }

  /** Sets each key in the map. {@code origin} says where they were written, for the error. */
  public Settings with(Map<String, String> texts, String origin) throws BadSettingException {
    Settings result = this;
    for (Map.Entry<String, String> entry : texts.entrySet()) {
      result = result.with(entry.getKey(), entry.getValue(), origin);
    }
    return result;
  }

  /** Sets one key from text. {@code origin} says where it was written, for the error. */
  public Settings with(String key, String text, String origin) throws BadSettingException {
    return put(key, SettingCatalog.find(key, origin).parse(text, origin));
  }

  /** Sets a value that the program worked out itself. */
  public <T> Settings with(Setting<T> setting, T value) {
    return put(setting.key(), value);
  }

  @SuppressWarnings("unchecked") // only this setting's own type is ever stored under its key
  public <T> T get(Setting<T> setting) {
    Object value = values.get(setting.key());
    return value != null
        ? (T) value
        : Objects.requireNonNull(setting.type().parse(setting.defaultText()), setting.key());
  }

  /** Whether some source gave this setting a value. */
  public boolean isSet(Setting<?> setting) {
    return values.containsKey(setting.key());
  }

  private Settings put(String key, Object value) {
    Map<String, Object> copy = new HashMap<>(values);
    copy.put(key, value);
    return new Settings(copy);
  }
}
