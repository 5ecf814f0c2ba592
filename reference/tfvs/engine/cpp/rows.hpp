// Many sets of nodes in one array, each `width` words long, and the operations of the recurrence.
#pragma once

#include <algorithm>

#include "nodes.hpp"

using Set = const Word*;

inline bool has(Set set, int v) { return set[v / 64] >> v % 64 & 1; }

struct Rows {
    int width;
    std::vector<Word> words;

    explicit Rows(int width, std::size_t count = 0) : width(width), words(count * width) {}

    std::size_t size() const { return words.size() / width; }
    Word* operator[](std::size_t i) { return words.data() + i * width; }
    Set operator[](std::size_t i) const { return words.data() + i * width; }
    void put(std::size_t i, Set set) { std::copy_n(set, width, (*this)[i]); }
    void push(Set set) { words.insert(words.end(), set, set + width); }  // none of its own rows
};

// Weighs a set that is given word by word, as a function of i, so that it need not be stored.
struct Scales {
    const std::vector<Weight> weights;
    const int width = weights.size() / 64 + 1;
    const bool unweighted = std::ranges::all_of(weights, [](Weight w) { return w == 1; });

    int count(auto word) const {
        int total = 0;
        for (int i = 0; i < width; ++i) total += std::popcount(word(i));
        return total;
    }

    // The weight if that is at most `room`, and otherwise some number above it.
    Weight weight(auto word, Weight room) const {
        if (unweighted) return count(word);
        Weight total = 0;
        for (int i = width; i--;)
            for (Word left = word(i); left; left &= left - 1)
                if ((total += weights[64 * i + std::countr_zero(left)]) > room) return total;
        return total;
    }
};
