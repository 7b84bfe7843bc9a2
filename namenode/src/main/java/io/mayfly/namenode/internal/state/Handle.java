package io.mayfly.namenode.internal.state;

import io.mayfly.namenode.internal.space.Hold;
import java.util.List;

/** What a client holds open, with references to extents. Only the applying thread may call. */
sealed interface Handle permits Writer, PinnedExtents {
  /** Gives back its memory and whatever else it has, but hands its references to the caller. */
  List<Hold> end();
}
