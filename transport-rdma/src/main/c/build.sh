#!/bin/sh
# Compiles the native library: build.sh JDK_HOME OUTPUT. Does nothing, and succeeds, on a machine
# without a C compiler or the headers of libibverbs and librdmacm.
set -eu
jdk=$1 output=$2 compiler=${CC:-gcc}
cd "$(dirname "$0")"

if [ -f "$output" ] && [ -z "$(find . -newer "$output")" ]; then exit 0; fi
set -- -std=gnu11 -D_GNU_SOURCE -I"$jdk/include" -I"$jdk/include/linux"
"$compiler" "$@" -E binding.h >/dev/null 2>&1 || exit 0

mkdir -p "$(dirname "$output")"
"$compiler" "$@" -O2 -Wall -Wextra -Werror -fPIC -fvisibility=hidden -shared -s \
  -Wl,--no-undefined -o "$output" ./*.c -lrdmacm -libverbs -ldl
