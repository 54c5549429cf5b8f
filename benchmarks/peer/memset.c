/* For peer_init, which is not measured. zig brings its own, and a bare gcc has none. */
#include <stddef.h>

#if !defined(__clang__)
void *memset(void *bytes, int value, size_t count) {
    /* Volatile, or gcc would turn the loop into a call to this very function. */
    volatile unsigned char *const out = bytes;
    for (size_t index = 0; index < count; index++) {
        out[index] = (unsigned char)value;
    }
    return bytes;
}
#endif
