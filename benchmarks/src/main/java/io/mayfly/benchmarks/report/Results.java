package io.mayfly.benchmarks.report;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import com.google.gson.stream.JsonReader;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one client process measured. */
public record Results(List<Measurement> results) {
  private static final Pattern START = Pattern.compile("(?m)^\\{");

  /** Finds the JSON in a process's output, to which a profiler may have added lines. */
  public static Results parse(String output) throws IOException {
    Matcher start = START.matcher(output);
    if (!start.find()) {
      throw new IOException("the client printed no results, but " + Text.quote(output));
    }
    try {
      return new Gson()
          .fromJson(
              new JsonReader(new StringReader(output.substring(start.start()))), Results.class);
    } catch (JsonParseException e) {
      throw new IOException("the client's results are not JSON: " + Text.quote(output), e);
    }
  }

  /** How a probe ends. */
  public static void print(Measurement... measurements) {
    System.out.println(new Gson().toJson(new Results(List.of(measurements))));
  }

  public Measurement get(String name) throws IOException {
    return results.stream()
        .filter(result -> result.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IOException("the client could not measure " + name + "; try a smaller --size"));
  }
}
