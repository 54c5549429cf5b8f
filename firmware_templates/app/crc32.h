/* The CRC-32 of zlib and Ethernet. */
#ifndef CRC32_H
#define CRC32_H

#include <stdint.h>

uint32_t crc32_add(uint32_t so_far, const void *bytes, uint32_t count);

static inline uint32_t crc32_of(const void *bytes, uint32_t count) {
    return crc32_add(0U, bytes, count);
}

#endif
