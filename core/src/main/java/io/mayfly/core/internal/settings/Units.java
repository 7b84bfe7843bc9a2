package io.mayfly.core.internal.settings;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** Reads sizes and times as people write them. */
public final class Units {
  /** What the parsers return for text that they cannot read. */
  public static final long INVALID = -1;

  private static final int MAX_CHARS = 64;

  private Units() {}

  /** Reads {@code 4096}, {@code 64m}, {@code 2 GB} or {@code 1.5GiB}. Units are powers of 1024. */
  public static long parseBytes(String text) {
    String unit = unitOf(text);
    if (unit.isEmpty() || unit.equals("b") || unit.equals("byte") || unit.equals("bytes")) {
      // No size has a fraction of a byte, and 4.096 may be meant as 4096.
      return text.contains(".") ? INVALID : scaled(text, 1);
    }
    int power = "kmgtp".indexOf(unit.charAt(0)) + 1;
    boolean known = power > 0 && List.of("", "b", "i", "ib").contains(unit.substring(1));
    return known ? scaled(text, 1L << (10 * power)) : INVALID;
  }

  /** Reads {@code 50us}, {@code 250ms}, {@code 30 s} or {@code 1.5h}. Only 0 needs no unit. */
  public static long parseNanos(String text) {
    return switch (unitOf(text)) {
      case "" -> scaled(text, 1_000_000_000L) == 0 ? 0 : INVALID;
      case "us", "\u00b5s", "\u03bcs", "micros", "microsecond", "microseconds" ->
          scaled(text, 1_000L);
      case "ms", "msec", "millis", "millisecond", "milliseconds" -> scaled(text, 1_000_000L);
      case "s", "sec", "secs", "second", "seconds" -> scaled(text, 1_000_000_000L);
      case "m", "min", "mins", "minute", "minutes" -> scaled(text, 60_000_000_000L);
      case "h", "hr", "hrs", "hour", "hours" -> scaled(text, 3_600_000_000_000L);
      case "d", "day", "days" -> scaled(text, 86_400_000_000_000L);
      default -> INVALID;
    };
  }

  private static String unitOf(String text) {
    return text.substring(numberEnd(text)).strip().toLowerCase(Locale.ROOT);
  }

  private static int numberEnd(String text) {
    int end = 0;
    while (end < text.length() && "0123456789. ".indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    return end;
  }

  private static long scaled(String text, long factor) {
    if (text.length() > MAX_CHARS) {
      return INVALID;
    }
    try {
      BigDecimal number = new BigDecimal(text.substring(0, numberEnd(text)).strip());
      return number.multiply(BigDecimal.valueOf(factor)).toBigInteger().longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      return INVALID;
    }
  }
}
