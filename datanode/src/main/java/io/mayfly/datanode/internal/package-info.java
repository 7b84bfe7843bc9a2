/** Serves a storage to clients, and keeps it registered with the namenode. */
@NullMarked
package io.mayfly.datanode.internal;

import org.jspecify.annotations.NullMarked;
