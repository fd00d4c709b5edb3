#include "taps.h"

/* The slots of a draw, a word at a time. The last word is followed by the first. */
typedef struct {
    size_t slot, left, slots;
    size_t word;
    uint64_t mask;
} Walk;

static inline Walk walk_from(const Taps *taps, size_t position, size_t length) {
    return (Walk){slot_at(position, taps->slots), length, taps->slots, 0, 0};
}

static inline bool walk_on(Walk *walk) {
    if (!walk->left) return false;
    size_t count = 64 - walk->slot % 64, to_end = walk->slots - walk->slot;
    count = count < walk->left ? count : walk->left;
    count = count < to_end ? count : to_end;
    walk->word = walk->slot / 64;
    walk->mask = UINT64_MAX >> (64 - count) << walk->slot % 64;
    walk->slot = count == to_end ? 0 : walk->slot + count;
    walk->left -= count;
    return true;
}

bool taps_new(Taps *taps, size_t slots, const bool *closed, Memory *memory) {
    taps->slots = slots;
    taps->bits = TAKE(memory, Bits, slots / 64 + 1);
    taps->closed = TAKE(memory, uint64_t, slots / 64 + 1);
    if (!taps->bits || !taps->closed) return false;
    for (size_t slot = 0; closed && slot < slots; slot++)
        taps->closed[slot / 64] |= (uint64_t)closed[slot] << slot % 64;
    taps_clear(taps);
    return true;
}

void taps_clear(Taps *taps) {
    for (size_t word = 0; word <= taps->slots / 64; word++)
        taps->bits[word].taken = taps->closed[word];
}

/* Takes in the draws that meet no other, and lists the rest. */
static size_t take_in(const Taps *taps, Batch batch, uint64_t *queue) {
    Bits *bits = taps->bits;
    size_t waiting = 0;
    for (size_t i = 0; i < batch.count; i++) {
        for (Walk at = walk_from(taps, batch.starts[i], batch.length); walk_on(&at);) {
            bits[at.word].over |= (bits[at.word].taken | bits[at.word].tried) & at.mask;
            bits[at.word].tried |= at.mask;
        }
    }
    for (size_t i = 0; i < batch.count; i++) {
        uint64_t meets = 0;
        for (Walk at = walk_from(taps, batch.starts[i], batch.length); walk_on(&at);)
            meets |= bits[at.word].over & at.mask;
        queue[waiting] = queue_entry(batch, i);
        waiting += meets != 0;
    }
    for (size_t entry = 0; entry < waiting; entry++)
        for (Walk at = walk_from(taps, queue[entry] >> 32, batch.length); walk_on(&at);)
            bits[at.word].tried &= ~at.mask;
    for (size_t word = 0; word <= taps->slots / 64; word++)
        bits[word] = (Bits){bits[word].taken | bits[word].tried, 0, 0};
    return waiting;
}

/* How far a draw must move on to clear the first slots that it finds taken; 0 if it has room. */
static size_t blocked_for(const Taps *taps, size_t start, size_t length) {
    for (Walk at = walk_from(taps, start, length); walk_on(&at);) {
        uint64_t meets = taps->bits[at.word].taken & at.mask;
        if (!meets) continue;
        size_t passed = length - at.left;
        for (uint64_t later = at.mask; (later >> 1 & at.mask) >= meets; later >>= 1) passed--;
        return passed;
    }
    return 0;
}

bool taps_admit(Taps *taps, Batch batch, Memory *memory) {
    uint64_t *queue = ROOM(&taps->queue, memory, uint64_t, 2 * batch.count);
    if (!queue) return false;
    size_t waiting = take_in(taps, batch, queue), start = 0;
    queue = queue_sorted(queue, queue + waiting, waiting, taps->slots);
    for (size_t entry = 0; entry < waiting; entry++) {
        size_t wanted = queue[entry] >> 32, blocked;
        start = start > wanted ? start : wanted; /* before the last one's start there is no room */
        while ((blocked = blocked_for(taps, start, batch.length)))
            if ((start += blocked) >= wanted + taps->slots) return false;
        for (Walk at = walk_from(taps, start, batch.length); walk_on(&at);)
            taps->bits[at.word].taken |= at.mask;
        batch.starts[(uint32_t)queue[entry]] = (uint32_t)slot_at(start, taps->slots);
    }
    return true;
}
