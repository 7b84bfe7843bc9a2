package io.mayfly.hadoop;

import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.PathFilter;
import org.jspecify.annotations.Nullable;

/**
 * One search for a pattern, in Hadoop's syntax. Hadoop's own search fails on any name that holds a
 * colon, and keeps whole listings in memory. For one thread.
 */
final class Glob {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.?)", Pattern.DOTALL);

  /** One name of a pattern. */
  private record Step(GlobFilter wildcard, String literal) {}

  private final Mayfly client;
  private final Statuses statuses;
  private final PathFilter filter;
  private final List<FileStatus> matches = new ArrayList<>();

  Glob(Mayfly client, Statuses statuses, PathFilter filter) {
    this.client = client;
    this.statuses = statuses;
    this.filter = filter;
  }

  /** The matches in order, or null if the pattern is just the name of something that is missing. */
  FileStatus @Nullable [] find(String pattern, String workingDirectory) throws IOException {
    List<String> alternatives = GlobExpander.expand(pattern);
    boolean plain = alternatives.size() == 1;
    for (String alternative : alternatives) {
      List<Step> steps =
          steps(
              alternative.startsWith(StorePaths.ROOT)
                  ? alternative
                  : StorePaths.child(workingDirectory, alternative));
      plain &= steps.stream().noneMatch(step -> step.wildcard().hasPattern());
      descend(StorePaths.ROOT, steps);
    }
    Collections.sort(matches);
    return plain && matches.isEmpty() ? null : matches.toArray(FileStatus[]::new);
  }

  private List<Step> steps(String pattern) throws IOException {
    List<Step> steps = new ArrayList<>();
    StringTokenizer names = new StringTokenizer(statuses.qualify(pattern).toUri().getPath(), "/");
    while (names.hasMoreTokens()) {
      String name = names.nextToken();
      steps.add(new Step(new GlobFilter(name), ESCAPE.matcher(name).replaceAll("$1")));
    }
    return steps;
  }

  private void descend(String path, List<Step> steps) throws IOException {
    if (steps.isEmpty()) {
      client.lookup(path).ifPresent(this::offer);
      return;
    }
    Step step = steps.get(0);
    List<Step> rest = steps.subList(1, steps.size());
    if (!step.wildcard().hasPattern()) {
      descend(StorePaths.child(path, step.literal()), rest);
      return;
    }
    Listings.forEachChild(
        client,
        path,
        child -> {
          if (!step.wildcard().accept(statuses.qualify(child.path()))) {
            return;
          }
          if (rest.isEmpty()) {
            offer(child);
          } else if (child.type().isContainer()) {
            descend(child.path(), rest);
          }
        });
  }

  private void offer(NodeStatus node) {
    FileStatus status = statuses.describe(node);
    if (filter.accept(status.getPath())) {
      matches.add(status);
    }
  }
}
