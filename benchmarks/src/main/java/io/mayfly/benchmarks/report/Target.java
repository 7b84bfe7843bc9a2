package io.mayfly.benchmarks.report;

import java.util.List;

/** How a figure is set against its reference, and what the median ratio should be. */
public record Target(boolean isSpeedUp, double min, double max) {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  /** Shows Mayfly's figure over the reference's, and asks nothing of it. */
  public static final Target NONE = new Target(false, 0, UNBOUNDED);

  /** Shows the reference's time over Mayfly's, and asks nothing of it. */
  public static final Target ANY_SPEED_UP = fasterBy(0);

  public static Target fasterBy(double times) {
    return new Target(true, times, UNBOUNDED);
  }

  public static Target atLeast(double share) {
    return new Target(false, share, UNBOUNDED);
  }

  public static Target atMost(double share) {
    return new Target(false, 0, share);
  }

  Spread ratio(List<Double> ours, List<Double> reference) {
    return isSpeedUp ? Spread.ofRatios(reference, ours) : Spread.ofRatios(ours, reference);
  }

  String suffix() {
    return isSpeedUp ? "× as fast" : "×";
  }

  String show() {
    if (max < UNBOUNDED) {
      return "≤ " + Spread.number(max) + suffix();
    }
    return min > 0 ? "≥ " + Spread.number(min) + suffix() : "";
  }

  String verdict(double ratio) {
    if (show().isEmpty()) {
      return "";
    }
    return ratio >= min && ratio <= max ? "met" : "**missed**";
  }
}
