/** A client's connections and leases, and requests that outlast a lost connection. */
@NullMarked
package io.mayfly.client.internal.session;

import org.jspecify.annotations.NullMarked;
