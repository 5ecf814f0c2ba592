// The twin of the class Index in lemma_index.py.
#pragma once

#include <memory>
#include <stdexcept>

#include "bucket.hpp"
#include "tuning.hpp"

class Index {
  public:
    std::int64_t work = 0;

    Index(const Store& store, Weight grain, const Tuning& tuning)
        : store(store),
          weights(store.scales.weights),
          tuning(tuning),
          grain(grain),
          lightest(weights.empty() ? 1 : std::max<Weight>(std::ranges::min(weights), 1)),
          recent(weights.size() * tuning.recent_levels * tuning.recent),
          vital(weights.size()),
          spare(weights.size()) {
        if (tuning.misses > 3 || !std::has_single_bit(unsigned(tuning.recent_levels)))
            throw std::invalid_argument("the index is not built for this tuning");
    }

    std::size_t bytes() const {
        std::size_t total = 0;
        for (const auto& bucket : buckets) total += bucket ? bucket->bytes() : 0;
        return total;
    }

    void add(Lemma lemma) {
        const Set outside = store.outside(lemma);
        const Weight bound = store.bound(lemma);
        const std::size_t level = level_of(bound);
        if (level >= buckets.size()) buckets.resize(level + 1);
        if (!buckets[level])
            buckets[level] = std::make_unique<Bucket>(outside, store.scales.width, bound);
        buckets[level]->add(lemma, outside, bound, tuning.scans_for_a_hit);
    }

    void remember(int v, Weight room, Lemma lemma) {
        to_front(recent_for(v, level_of(room)), tuning.recent - 1, lemma);
    }

    Lemma find(int v, Set nodes, Weight room) {
        const Weight level = level_of(room);
        Lemma* const mine = recent_for(v, level);
        for (int place = 0; place < tuning.recent && mine[place]; ++place)
            if (store.bound(mine[place], nodes, room) <= room)
                return to_front(mine, place, mine[place]);
        for (int below = 0; below <= tuning.misses && below <= level; ++below) {
            if (level - below >= std::ssize(buckets) || !buckets[level - below]) continue;
            const int misses = std::min(below + 1, tuning.misses);
            if (const Lemma lemma = scan(*buckets[level - below], nodes, room, misses))
                return to_front(mine, tuning.recent - 1, lemma);
        }
        return 0;
    }

  private:
    const Store& store;
    const std::vector<Weight>& weights;
    const Tuning tuning;
    const Weight grain, lightest;
    std::vector<std::unique_ptr<Bucket>> buckets;
    std::vector<Lemma> recent;
    std::vector<int> vital, spare;  // the columns of one scan: nodes too heavy to miss, and others
    int vitals = 0, spares = 0;

    Weight level_of(Weight bound) const { return grain == 1 ? bound : bound / grain; }

    Lemma* recent_for(int v, Weight level) {
        const std::size_t row = v * tuning.recent_levels + (level & (tuning.recent_levels - 1));
        return &recent[row * tuning.recent];
    }

    static Lemma to_front(Lemma* list, int place, Lemma lemma) {
        Lemma moved = lemma;
        for (int i = 0; i <= place; ++i) std::swap(moved, list[i]);
        return lemma;
    }

    Lemma scan(Bucket& bucket, Set nodes, Weight room, int misses) {
        work += tuning.bucket_ticks;
        const auto lacking = [&](int i) { return nodes[i] & bucket.first[i] & ~bucket.varying[i]; };
        Weight slack = room - bucket.least;
        misses -= store.scales.count(lacking);
        if (misses < 0) return 0;
        slack -= store.scales.weight(lacking, slack);
        if (slack < 0) return 0;
        while (misses * lightest > slack) --misses;
        list_columns(bucket, nodes, slack);
        switch (misses) {
            case 0: return scan<0>(bucket, nodes, room);
            case 1: return scan<1>(bucket, nodes, room);
            case 2: return scan<2>(bucket, nodes, room);
            default: return scan<3>(bucket, nodes, room);
        }
    }

    // The later nodes come first, since fewer lemmas hold them.
    void list_columns(const Bucket& bucket, Set nodes, Weight slack) {
        int *heavy = vital.data(), *light = spare.data();
        for (int i = store.scales.width; i--;) {
            const Word varying = bucket.varying[i];
            const int below = bucket.ranks[i];
            for (Word left = nodes[i] & varying; left;) {
                const int top = 63 - std::countl_zero(left);
                const Word lower = (Word{1} << top) - 1;
                left &= lower;
                *light = below + std::popcount(varying & lower);
                if (store.scales.unweighted) {
                    ++light;
                    continue;
                }
                const bool too_heavy = weights[64 * i + top] > slack;
                *heavy = *light;
                heavy += too_heavy;
                light += !too_heavy;
            }
        }
        vitals = heavy - vital.data();
        spares = light - spare.data();
    }

    template <int MISSES>
    Lemma scan(Bucket& bucket, Set nodes, Weight room) {
        const int blocks = bucket.blocks.size();
        for (int block = blocks; block--;) {
            work += tuning.block_ticks;
            bucket.scans += block == 0;
            Column candidates = block == blocks - 1 ? bucket.filled : Column::filled(true);
            if (!near<MISSES>(bucket.blocks[block].data(), candidates)) continue;
            for (int i = BLOCK / 64; i--;)
                for (Word left = candidates.bits[i]; left;) {
                    const int top = 63 - std::countl_zero(left);
                    left ^= Word{1} << top;
                    const Lemma lemma = bucket.lemmas[BLOCK * block + 64 * i + top];
                    work += tuning.candidate_ticks;
                    if (store.bound(lemma, nodes, room) > room) continue;
                    bucket.hits += block == 0;
                    if (2 * block + 1 < blocks) add(lemma);
                    return lemma;
                }
        }
        return 0;
    }

    // Keep the candidates that miss few nodes. False if it is seen early that none does.
    template <int MISSES>
    bool near(const Column* columns, Column& candidates) const {
        constexpr int STRIDE = 8;  // columns between two looks, as a look is often guessed wrongly
        for (int j = 0; j < vitals;) {
            for (const int end = std::min(j + STRIDE, vitals); j < end; ++j)
                candidates.bits &= columns[vital[j]].bits;
            if (!candidates.any()) return false;
        }
        Column within[MISSES + 1];
        std::ranges::fill(within, candidates);
        for (int j = 0; j < spares;) {
            for (const int end = std::min(j + STRIDE, spares); j < end; ++j) {
                const Column& holding = columns[spare[j]];
#pragma GCC unroll 3
                for (int i = MISSES; i; --i)
                    within[i].bits = (within[i].bits & holding.bits) | within[i - 1].bits;
                within[0].bits &= holding.bits;
            }
            if (!within[MISSES].any()) return false;
        }
        candidates = within[MISSES];
        return true;
    }
};
