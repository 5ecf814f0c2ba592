// The twin of the class Reaches in recurrence.py.
#pragma once

#include "nodes.hpp"

struct Reaches {
    std::vector<Weight> of, rising;
    std::vector<Nodes> beyond;

    void set(int v, Weight value) {
        if (value >= of.at(v)) return;
        of[v] = value;
        const std::size_t i = rank(value);
        rising.insert(rising.begin() + i, value);
        beyond.insert(beyond.begin() + i, Nodes(beyond[i]));
        for (std::size_t j = i + 1; j < beyond.size() && beyond[j].has(v); ++j) beyond[j].remove(v);
    }

    const Nodes& above(Weight bound) const { return beyond[rank(bound)]; }

    // bisect_right(rising, bound), without a branch to guess wrongly.
    std::size_t rank(Weight bound) const {
        std::size_t low = 0, size = rising.size();
        for (; size > 1; size -= size / 2) low += rising[low + size / 2] <= bound ? size / 2 : 0;
        return low + (size && rising[low] <= bound);
    }
};
