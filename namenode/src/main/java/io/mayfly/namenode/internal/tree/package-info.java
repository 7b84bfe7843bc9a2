/** The namespace: nodes, their content, undoable edits, and lookups that take no lock. */
@NullMarked
package io.mayfly.namenode.internal.tree;

import org.jspecify.annotations.NullMarked;
