// Sets of nodes as machine words: bit i stands for node i, as in bits.py.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

using Weight = std::int64_t;
using Word = std::uint64_t;

// All the sets of one graph have room for the same number of words.
struct Nodes {
    std::vector<Word> words;
    int size = words.size();  // after `meet`, the set ends here, and the later words are stale

    bool has(int v) const { return words[v / 64] >> v % 64 & 1; }
    void add(int v) { words[v / 64] |= Word{1} << v % 64; }
    void remove(int v) { words[v / 64] &= ~(Word{1} << v % 64); }

    // Become a & b, where b has no stale words. Returns the number of nodes in that.
    int meet(const Nodes& a, const Nodes& b) {
        int count = 0, used = a.size;
        while (used && !(a.words[used - 1] & b.words[used - 1])) --used;
        for (int i = 0; i < used; ++i) count += std::popcount(words[i] = a.words[i] & b.words[i]);
        size = used;
        return count;
    }

    // The last node of a set that `meet` made, if its size is not 0.
    int highest() const { return 64 * size - 1 - std::countl_zero(words[size - 1]); }

    Weight weight(const std::vector<Weight>& weights) const {
        Weight total = 0;
        for (int i = 0; i < size; ++i)
            for (Word word = words[i]; word; word &= word - 1)
                total += weights[64 * i + std::countr_zero(word)];
        return total;
    }
};

// SplitMix64 (Steele, Lea and Flood, 2014): its one-to-one output function, and its next number.
inline Word mixed(Word x) {
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return x ^ x >> 31;
}

inline Word random(Word& seed) { return mixed(seed += 0x9E3779B97F4A7C15); }
