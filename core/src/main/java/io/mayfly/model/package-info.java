/** Plain descriptions of nodes, servers and paths. */
@NullMarked
package io.mayfly.model;

import org.jspecify.annotations.NullMarked;
