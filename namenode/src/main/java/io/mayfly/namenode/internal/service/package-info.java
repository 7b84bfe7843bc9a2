/** Turns requests and the passing of time into records. It holds only soft state. */
@NullMarked
package io.mayfly.namenode.internal.service;

import org.jspecify.annotations.NullMarked;
