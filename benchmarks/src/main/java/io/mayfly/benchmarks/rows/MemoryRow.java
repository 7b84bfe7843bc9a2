package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.probe.MemoryProbe;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.benchmarks.report.Target;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.model.TransportKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A client's memory while it streams a file, and one a tenth the size. Each pass has a new JVM. */
record MemoryRow(TransportKind path) implements Row {
  private static final int SIZE_FACTOR = 10;

  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    long smallMib = (lab.options().fileBytes >> 20) / SIZE_FACTOR;
    long largeMib = smallMib * SIZE_FACTOR;
    Lab.Store store = lab.store(StreamRow.roomFor(largeMib << 20), 0);
    List<Results> small = new ArrayList<>();
    List<Results> large = new ArrayList<>();
    for (int round = 0; round < lab.options().rounds; round++) {
      small.add(lab.probe(MemoryProbe.class, store.address(), path, smallMib));
      large.add(lab.probe(MemoryProbe.class, store.address(), path, largeMib));
    }
    String work = ", streaming " + largeMib + " MiB, " + path;
    List<Line> lines = new ArrayList<>();
    Measurement held = pool(large, "heap and direct memory");
    lines.add(
        new Line(
            "client's " + held.name() + work,
            held.beside(ClientSettings.MEMORY.key(), pool(large, "setting").samples()),
            Target.atMost(1)));
    for (String kind : List.of("heap after GC", "direct memory", "anonymous resident memory")) {
      Measurement both =
          pool(large, kind).beside("streaming " + smallMib + " MiB", pool(small, kind).samples());
      lines.add(new Line("client's " + kind + work, both, Target.NONE));
    }
    return lines;
  }

  private static Measurement pool(List<Results> rounds, String name) throws IOException {
    List<Double> samples = new ArrayList<>();
    for (Results round : rounds) {
      samples.addAll(round.get(name).samples());
    }
    return new Measurement(name, rounds.get(0).get(name).unit(), samples);
  }
}
