// The twin of walker.py, which explains it. Both make the same moves.
//
// A ranked move reads the whole ranking, where Python sorts a node's neighbours.
// compiled.py keeps the total weight below 2^36 and the nodes below 2^15, so nothing overflows.
#pragma once

#include <algorithm>
#include <utility>

#include "nodes.hpp"

class Walker {
  public:
    Nodes kept, best;
    Weight weight = 0;

    Walker(std::vector<Nodes> out, std::vector<Nodes> into, std::vector<Weight> weights,
           std::vector<int> order, Word seed, Weight slack)
        : out(std::move(out)),
          into(std::move(into)),
          weights(weights),
          n(weights.size()),
          slack(slack),
          seed(seed),
          order(order),
          place(n),
          size(order.size()) {
        kept = Nodes{std::vector<Word>(n / 64 + 1)};
        for (int v : order) kept.add(v);
        best = layer = reached = unseen = kept;
        weight = record = kept.weight(weights);
        for (int v = n; v--;)
            if (!kept.has(v) && weights[v]) removed.push_back(v);
        spread();
    }

    std::int64_t advance(std::int64_t steps, int chill, bool ranked) {
        std::int64_t done = 0;
        while (done < steps && !removed.empty()) {
            const Word dice = random(seed);
            const std::size_t pick = (dice >> 32) % removed.size();
            evicted.clear();
            done += ranked ? ranked_move(pick, dice, chill) : searching_move(pick, dice, chill);
        }
        return done;
    }

  private:
    static constexpr std::int64_t SPACE = 1 << 30, MOVE_STEPS = 16;
    const std::vector<Nodes> out, into;
    const std::vector<Weight> weights;
    const std::int64_t n;
    const Weight slack;
    Weight record;
    Word seed;
    std::vector<int> order, removed, evicted;
    std::vector<std::int64_t> place;
    int size;                      // of `kept`
    Nodes layer, reached, unseen;  // room for a search

    int searching_move(std::size_t pick, Word dice, int chill) {
        const int v = removed[pick], width = kept.size;
        const auto &onward = dice & 1 ? out : into, &back = dice & 1 ? into : out;
        Weight room = weights[v] + bearable(dice, chill);
        int steps = MOVE_STEPS;
        unseen = kept;
        for (reached = onward[v]; layer.meet(reached, unseen); ++steps) {
            for (int i = 0; i < layer.size; ++i)
                for (Word word = layer.words[i] & back[v].words[i]; word; word &= word - 1)
                    room -= weights[evicted.emplace_back(64 * i + std::countr_zero(word))];
            if (room < 0) return steps;
            for (int i = 0; i < layer.size; ++i) {
                unseen.words[i] ^= layer.words[i];
                for (Word word = layer.words[i] & ~back[v].words[i]; word; word &= word - 1) {
                    const Nodes& row = onward[64 * i + std::countr_zero(word)];
                    for (int j = 0; j < width; ++j) reached.words[j] |= row.words[j];
                    ++steps;
                }
            }
        }
        std::ranges::sort(evicted);
        exchange(pick);
        return steps;
    }

    int ranked_move(std::size_t pick, Word dice, int chill) {
        const int v = removed[pick];
        const Nodes &beaten = out[v], &beating = into[v];
        // The cheapest gap follows order[gap - 1]. A tied node costs the same on either side.
        Weight cost = 0, least = 0, loss = -weights[v];
        int gap = 0;
        for (int i = 0; i < size; ++i) {
            const int u = order[i];
            cost += weights[u] * (beaten.has(u) - beating.has(u));
            loss += weights[u] * beating.has(u);
            gap = cost < least + !(dice & 1) ? i + 1 : gap;
            least = std::min(least, cost);
        }
        loss += least;
        if (loss > 0 && loss > bearable(dice, chill)) return 1;
        const auto passed = [&](int u) { return beaten.has(u) != beating.has(u); };
        const auto previous = std::find_if(order.rend() - gap, order.rend(), passed);
        const auto next = std::find_if(order.begin() + gap, order.end(), passed);
        const std::int64_t low = previous != order.rend() ? place[*previous] / n : 0;
        const std::int64_t high = next != order.end() ? place[*next] / n : (n + 1) * SPACE;
        if (high - low < 2) return spread(), 1;
        place[v] = (low + 1 + random(seed) % (high - low - 1)) * n + v;
        std::erase_if(order, [&](int u) {
            if (!(place[u] < place[v] ? beaten : beating).has(u)) return false;
            evicted.push_back(u);
            return true;
        });
        order.insert(
            std::ranges::partition_point(order, [&](int u) { return place[u] < place[v]; }), v);
        exchange(pick);
        return 1;
    }

    Weight bearable(Word dice, int chill) {
        const Weight luck = 256 * std::countl_zero(random(seed)) + (dice >> 1 & 255);
        return std::min(weight * luck / (256 * chill * std::max(size, 1)), weight - record + slack);
    }

    void exchange(std::size_t pick) {
        const int v = std::exchange(removed[pick], removed.back());
        removed.pop_back();
        for (int u : evicted) removed.push_back(u), kept.remove(u), weight -= weights[u];
        kept.add(v);
        size += 1 - std::ssize(evicted);
        if ((weight += weights[v]) > record) best = kept, record = weight;
    }

    void spread() {
        for (std::size_t i = 0; i < order.size(); ++i)
            place[order[i]] = (i + 1) * SPACE * n + order[i];
    }
};
