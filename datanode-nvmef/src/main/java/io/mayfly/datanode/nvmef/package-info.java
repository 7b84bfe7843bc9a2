/** The datanode on flash: an NVMe-oF target, or a local file or device. */
@NullMarked
package io.mayfly.datanode.nvmef;

import org.jspecify.annotations.NullMarked;
