/** How the binding keeps YCSB's records in Tables. Not API. */
@NullMarked
package io.mayfly.ycsb.internal;

import org.jspecify.annotations.NullMarked;
