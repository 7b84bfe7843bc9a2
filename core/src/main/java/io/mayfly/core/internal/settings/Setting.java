package io.mayfly.core.internal.settings;

import io.mayfly.core.internal.Text;
import io.mayfly.error.BadSettingException;
import java.util.Locale;

/**
 * One setting's key, type and range, default, and description. The settings page is made from
 * these.
 *
 * @param defaultText the default, as a user would write it
 */
public record Setting<T>(String key, ValueType<T> type, String defaultText, String description) {
  /** The environment variable that sets it: {@code MAYFLY_A_B} for {@code mayfly.a.b}. */
  public String environmentName() {
    return key.toUpperCase(Locale.ROOT).replace('.', '_');
  }

  /** Reads a value. {@code origin} says where it was written, for the error. */
  public T parse(String text, String origin) throws BadSettingException {
    T value = type.parse(text.strip());
    if (value == null) {
      throw new BadSettingException(
          origin + ": " + key + " is " + Text.quote(text) + ", but must be " + type.allowed());
    }
    return value;
  }
}
