// The twin of reaches.py.
#pragma once

#include "rows.hpp"

class Reaches {
  public:
    Reaches(Set everything, int width) : beyond(width) { beyond.push(everything); }

    // The set lasts until the next `lower`.
    Set above(Weight bound) const { return beyond[rank(bound)]; }

    void lower(Set spared, Weight reach) {
        std::size_t i = rank(reach);
        if (i == 0 || rising[i - 1] < reach) {
            rising.insert(rising.begin() + i, reach);
            const std::vector<Word> row(beyond[i], beyond[i] + beyond.width);
            beyond.words.insert(beyond.words.begin() + i * beyond.width, row.begin(), row.end());
            ++i;
        }
        for (; i <= rising.size(); ++i)
            for (int j = 0; j < beyond.width; ++j) beyond[i][j] &= spared[j];
    }

    Weight least_bound(Set nodes, Weight low, Weight high) const {
        if (low == high) return low;
        for (std::size_t i = rank(high); i && rising[i - 1] > low; --i)
            for (int j = 0; j < beyond.width; ++j)
                if (nodes[j] & beyond[i - 1][j]) return rising[i - 1];
        return low;
    }

  private:
    std::vector<Weight> rising;
    Rows beyond;

    // bisect_right(rising, bound), without a branch to guess wrongly.
    std::size_t rank(Weight bound) const {
        std::size_t low = 0, size = rising.size();
        for (; size > 1; size -= size / 2) low += rising[low + size / 2] <= bound ? size / 2 : 0;
        return low + (size && rising[low] <= bound);
    }
};
