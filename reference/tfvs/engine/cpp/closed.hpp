// What the dictionary of closed states is to recurrence.py: a hash table with linear probing.
//
// It holds a fingerprint of 96 bits in place of each state (hash compaction: Wolper and Leroy,
// 1993), made by multilinear hashing (Lemire and Kaser, 2014). Should two states ever share one,
// nothing false is verified, since the kernel holds whole sets.
#pragma once

#include <utility>

#include "lemmas.hpp"

class Closed {
  public:
    struct Entry {
        Word high = 0;
        std::uint32_t low = 0;
        Lemma lemma = 0;  // 0 in a free slot
    };

    explicit Closed(int width) : slots(64) {
        Word seed = 0;
        while (std::ssize(factors) < width) {
            const Wide high = random(seed);
            factors.push_back(high << 64 | random(seed));
        }
    }

    std::size_t bytes() const { return slots.size() * sizeof(Entry); }

    // An entry for the state, as yet with no lemma. This starts its slot on its way into the cache.
    Entry key(Set state) const {
        Wide sum = 1;
        for (std::size_t i = 0; i < factors.size(); ++i) sum += factors[i] * state[i];
        const Entry entry{mixed(sum >> 64), std::uint32_t(sum >> 32)};
        __builtin_prefetch(&slots[home(entry)]);
        return entry;
    }

    Lemma get(const Entry& key) { return slot(key).lemma; }

    void put(const Entry& key, Lemma lemma) {
        Entry& entry = slot(key);
        used += !entry.lemma;
        entry = {key.high, key.low, lemma};
        if (4 * used > 3 * slots.size()) grow();
    }

  private:
    using Wide = unsigned __int128;

    std::vector<Entry> slots;
    std::size_t used = 0;
    std::vector<Wide> factors;

    std::size_t home(const Entry& key) const { return Wide(key.high) * slots.size() >> 64; }

    Entry& slot(const Entry& key) {
        std::size_t i = home(key);
        while (slots[i].lemma && (slots[i].high != key.high || slots[i].low != key.low))
            if (++i == slots.size()) i = 0;
        return slots[i];
    }

    void grow() {
        for (const Entry& entry : std::exchange(slots, std::vector<Entry>(2 * slots.size())))
            if (entry.lemma) slot(entry) = entry;
    }
};
