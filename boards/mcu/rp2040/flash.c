/* The flash is written by the boot ROM's routines, and cannot be read or run from meanwhile. */
#include <stddef.h>

#include "hal.h"
#include "xip.h"

#define FLASH_BASE 0x10000000U
#define PAGE_BYTES 256U
#define PAGE_WORDS (PAGE_BYTES / 4U)
#define SECTOR_ERASE_COMMAND 0x20U

#define ROM_MAGIC REG(0x10U)
#define ROM_MAGIC_RP2040 0x01754DU
#define ROM_POINTER(address) ((uintptr_t)(*(const volatile uint16_t *)(address)))
#define ROM_FUNCTION_TABLE 0x14U
#define ROM_LOOKUP 0x18U

typedef void (*routine_t)(void);
typedef routine_t (*lookup_t)(uintptr_t table, uint32_t code);
typedef void (*erase_t)(uint32_t offset, size_t count, uint32_t block_bytes, uint8_t command);
typedef void (*program_t)(uint32_t offset, const uint32_t *page, size_t count);

typedef struct {
    routine_t connect, leave_xip, flush_cache;
    erase_t erase;
    program_t program;
} rom_t;

static routine_t find(char first, char second) {
    const lookup_t lookup = (lookup_t)ROM_POINTER(ROM_LOOKUP);
    return lookup(ROM_POINTER(ROM_FUNCTION_TABLE), (uint32_t)first | ((uint32_t)second << 8));
}

__attribute__((section(".ram_code"), noinline)) static void
change_from_ram(const rom_t *rom, uint32_t offset, const uint32_t *page) {
    rom->connect();
    rom->leave_xip();
    if (page == NULL) {
        rom->erase(offset, HAL_SECTOR_BYTES, HAL_SECTOR_BYTES, SECTOR_ERASE_COMMAND);
    } else {
        rom->program(offset, page, PAGE_BYTES);
    }
    rom->flush_cache(); /* also releases the chip select */
    xip_start();
}

/* Programs a page, or erases a sector when there is no page. */
static void change(uint32_t address, const uint32_t *page) {
    if ((ROM_MAGIC & 0xFFFFFFU) != ROM_MAGIC_RP2040) {
        return; /* an emulator without the ROM: the caller finds that nothing was written */
    }
    const rom_t rom = {find('I', 'F'), find('E', 'X'), find('F', 'C'), (erase_t)find('R', 'E'),
                       (program_t)find('R', 'P')};
    change_from_ram(&rom, address - FLASH_BASE, page);
}

void hal_flash_erase(uint32_t sector_address) {
    change(sector_address, NULL);
}

/* The ROM programs whole pages. Ones leave the page's other words as they are. */
void hal_flash_write(uint32_t address, const uint32_t *words, uint32_t count) {
    const uint32_t end = address + (4U * count);
    for (uint32_t start = address - (address % PAGE_BYTES); start < end; start += PAGE_BYTES) {
        uint32_t page[PAGE_WORDS];
        for (uint32_t i = 0U; i < PAGE_WORDS; i++) {
            const uint32_t at = start + (4U * i);
            page[i] = ((at >= address) && (at < end)) ? words[(at - address) / 4U] : UINT32_MAX;
        }
        change(start, page);
    }
}
