/** What every part of the namenode's state shares: ids, and the budgets of its memory. */
@NullMarked
package io.mayfly.namenode.internal;

import org.jspecify.annotations.NullMarked;
