// The twin of recurrence.py, which explains it. Both take the same steps and count the same work.
//
// No value is further from 0 than twice the total weight, which compiled.py keeps below 2^61.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>

#include "reaches.hpp"
#include "table.hpp"

class Recurrence {
  public:
    std::size_t depth = 0;

    Recurrence(std::vector<Nodes> before, std::vector<Nodes> uncovered, std::vector<Weight> weights,
               Nodes everything, int few_to_weigh)
        : before(std::move(before)),
          uncovered(std::move(uncovered)),
          weights(weights),
          total(std::reduce(weights.begin(), weights.end())),
          few_to_weigh(few_to_weigh),
          table(everything.words.size()),
          reaches{std::vector<Weight>(weights.size(), total + 1), {}, {everything}},
          rest{std::vector<Word>(everything.words.size())},
          pending(rest) {
        table.put(table.key(rest), ~0, false);
    }

    std::size_t width() const { return rest.words.size(); }
    std::size_t memory() const { return table.bytes(); }

    std::optional<Weight> known(const Nodes& state) {
        if (const Entry& entry = table[table.key(state)]; entry.key) return Weight{entry.value};
        return std::nullopt;
    }

    bool proved(const Nodes& state) { return table[table.key(state)].proved; }

    Weight reach(int v) const { return reaches.of.at(v); }
    void set_reach(int v, Weight value) { reaches.set(v, value); }
    const Nodes& above(Weight bound) const { return reaches.above(bound); }
    void open_scope() { outer.push_back(reaches); }

    void close_scope() {
        reaches = std::move(outer.at(outer.size() - 1));
        outer.pop_back();
    }

    void start(const Nodes& state, Weight bound) {
        depth = 0;
        rest = state;
        enter(table.key(state), bound);
    }

    std::int64_t search(std::int64_t limit, Weight margin) {
        std::int64_t work = 0;
        while (depth && work < limit) {
            while (top().next < top().moves.size()) {
                auto& [state, _, need, best, moves, next] = top();
                const auto [v, key] = moves[next++];
                ++work;
                Weight room = best - weights[v];
                if (reaches.of[v] <= best || !key) continue;
                const Entry& found = table[key];
                if (const Weight known = found.value; found.key) {
                    if (known < 0 && ~known > room) best = weights[v] + ~known;
                    if (known <= room || known < 0) continue;
                }
                if (!light(state, v, room)) enter(key, found.key ? room - margin : room);
            }
            const auto& [state, key, need, best, moves, next] = stack[--depth];
            table.put(key, best > need ? ~best : best, false);
            if (depth && best > need) {
                const int entry = top().moves[top().next - 1].v;
                top().best = std::max(top().best, weights[entry] + best);
            }
        }
        return work;
    }

    std::int64_t prove(std::int64_t limit, std::vector<Weight>& steps) {
        std::int64_t work = 0;
        while (depth && work < limit) {
            while (top().next < top().moves.size()) {
                auto& [state, _, bound, best, moves, next] = top();
                const auto [v, key] = moves[next++];
                ++work;
                Weight room = bound - weights[v];
                if (!key) continue;
                if (const Entry& found = table[key]; found.key) {
                    const Weight known = std::max<Weight>(found.value, ~found.value);
                    if (known <= room && found.proved) continue;
                    room = std::min(room, known);
                }
                steps.push_back(v);
                rest.meet(state, before[v]);
                enter(key, room);
            }
            const auto& [state, key, bound, best, moves, next] = stack[--depth];
            steps.push_back(~bound);
            table.put(key, table[key].value == ~bound ? ~bound : bound, true);
        }
        return work;
    }

  private:
    struct Move {
        int v;
        Key key;  // of the state that it leads to, or none if that is light
    };

    struct Frame {
        Nodes state;
        Key key;
        Weight need, best;
        std::vector<Move> moves;
        std::size_t next;
    };

    const std::vector<Nodes> before, uncovered;
    const std::vector<Weight> weights;
    const Weight total;
    const int few_to_weigh;
    Table table;
    std::vector<Frame> stack;  // the frames from `depth` on are spare
    Reaches reaches;
    std::vector<Reaches> outer;
    Nodes rest, pending;

    Frame& top() { return stack[depth - 1]; }

    // Push the state `rest`, which this uses up. Unlike Python, list all its moves now, so that
    // their entries are fetched from memory together.
    void enter(Key key, Weight bound) {
        if (depth++ == stack.size()) stack.push_back({rest});
        Frame& frame = top();
        std::swap(frame.state, rest);
        frame.key = key;
        frame.need = frame.best = bound;
        frame.moves.clear();
        frame.next = 0;
        for (pending.meet(frame.state, above(bound)); pending.size;) {
            const int v = pending.highest();
            pending.meet(pending, uncovered[v]);
            Move& move = frame.moves.emplace_back();
            move.v = v;
            if (!light(frame.state, v, bound - weights[v])) move.key = table.key(rest);
        }
    }

    // Let `rest` be state & before[v]. Is it quick to see that it weighs no more than `room`?
    bool light(const Nodes& state, int v, Weight room) {
        const int count = rest.meet(state, before[v]);
        return count <= room && (total == std::ssize(weights) ||
                                 (count <= few_to_weigh && rest.weight(weights) <= room));
    }
};
