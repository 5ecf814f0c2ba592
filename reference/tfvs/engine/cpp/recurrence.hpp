// The twin of recurrence.py, which explains it. Both take the same steps and count the same work.
//
// No value is further from 0 than three times the total weight, which compiled.py keeps below 2^61.
#pragma once

#include "closed.hpp"
#include "lemma_index.hpp"
#include "reaches.hpp"

class Recurrence {
  public:
    const Scales scales;
    const int width = scales.width;
    Store store;

    Recurrence(Rows before, Rows uncovered, std::vector<Weight> weights, Set everything,
               Weight grain, Weight margin, const Tuning& tuning)
        : scales{std::move(weights)},
          store(scales, everything),
          before(std::move(before)),
          uncovered(std::move(uncovered)),
          margin(margin),
          tuning(tuning),
          index(store, grain, tuning),
          reaches(everything, width) {}

    std::size_t memory() const {
        const std::size_t sets = solutions.words.size() * sizeof(Word);
        return store.bytes() + index.bytes() + closed.bytes() + sets + 4 * solution_of.size();
    }

    bool busy() const { return depth > 1 || stack.at(0).tried < stack[0].count; }

    void ask(Set state, int v, Weight need) {
        if (v < 0 || v >= std::ssize(weights)) throw std::out_of_range("no such node");
        depth = 0;
        moves.assign(1, {v, 0, 0});
        Frame& root = push(state, need, need, 0);
        root.count = 1;
    }

    std::tuple<Weight, Lemma, Weight, Set> answer() const {
        const Frame& root = stack.at(0);
        return {moves[0].bound, moves[0].hint, root.best > root.need ? root.best : 0, found[0]};
    }

    Set above(Weight bound) const { return reaches.above(bound); }

    void set_reach(int v, Weight reach, Lemma hint) {
        if (v < 0 || v >= std::ssize(weights) || hint > store.last())
            throw std::out_of_range("no such node or lemma");
        reaches.lower(uncovered[v], reach);
        store.reaches.emplace_back(store.last(), v, hint);
        stack.clear();  // its frames point into the reaches
        depth = 0;
    }

    std::int64_t search(std::int64_t limit) {
#if defined(__x86_64__)
        static const bool modern = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
        if (modern) return search_with_avx2(limit);
#endif
        return search_anywhere(limit);
    }

  private:
    struct Move {
        int v;
        Weight bound;
        Lemma hint;
    };

    // Its state is a row of `states`, and the heavier set a row of `found`.
    struct Frame {
        Weight need, best;
        Set above;
        std::size_t start;  // of its moves in `moves`
        int count = 0, first = 0, tried = 0;
        Closed::Entry key;  // of the state in the next frame

        // The place in `moves` of the move that is tried i-th.
        std::size_t place(int i) const { return start + (i == 0 ? first : i - (i <= first)); }
    };

    const std::vector<Weight>& weights = scales.weights;
    const Rows before, uncovered;
    const Weight margin;
    const Tuning tuning;
    Index index;
    Reaches reaches;
    Closed closed{width};
    Rows solutions{width, 1};                      // heaviest acyclic subsets of closed states
    std::vector<std::uint32_t> solution_of = {0};  // for each lemma: its row there, or 0
    Rows witnesses{width, 2 * weights.size()};
    std::vector<Weight> witness_weights = std::vector<Weight>(2 * weights.size());
    std::vector<Frame> stack;
    std::size_t depth = 0;
    std::vector<Move> moves;
    Rows states{width, weights.size() + 2}, found{width, weights.size() + 2};
    Rows scratch{width, 3};

    // The same code is compiled twice, so that one build runs on every processor.
#if defined(__x86_64__)
    __attribute__((flatten, target("avx2,bmi,bmi2,lzcnt,popcnt")))
    std::int64_t search_with_avx2(std::int64_t limit) {
        return search_anywhere(limit);
    }
#endif

    std::int64_t search_anywhere(std::int64_t limit) {
        index.work = 0;
        while (index.work < limit) {
            Frame& frame = stack.at(depth - 1);
            if (frame.tried < frame.count) {
                index.work += tuning.move_ticks;
                try_move(frame, moves[frame.place(frame.tried++)]);
            } else if (depth > 1) {
                index.work += tuning.state_ticks;
                close();
            } else {
                break;
            }
        }
        return index.work;
    }

    Frame& push(Set state, Weight need, Weight best, std::size_t start) {
        if (state != states[depth]) states.put(depth, state);
        std::fill_n(found[depth], width, 0);
        if (depth == stack.size()) stack.emplace_back();
        return stack[depth++] = {need, best, above(best), start};
    }

    void try_move(Frame& frame, Move& move) {
        const Set state = states[depth - 1], earlier = before[move.v];
        Word* const rest = states[depth];
        for (int i = 0; i < width; ++i) rest[i] = state[i] & earlier[i];
        for (bool again = false;; again = true) {
            if (look_up(frame, move, rest)) return;
            if (again || !borrow(frame, move.v)) break;
        }
        Weight room = frame.best - weights[move.v];
        frame.key = closed.key(rest);
        if (const Lemma lemma = closed.get(frame.key)) {
            if (solution_of[lemma] || store.bound(lemma) <= room) return take(frame, move, lemma);
            room -= margin;
        }
        open(rest, room);
    }

    bool look_up(Frame& frame, Move& move, Set rest) {
        if (!has(frame.above, move.v)) return true;
        const Weight room = frame.best - weights[move.v];
        if (room < 0) return false;
        const auto all = [=](int i) { return rest[i]; };
        const bool few = scales.unweighted || scales.count(all) <= tuning.few_to_weigh;
        Weight bound = few ? scales.weight(all, room) : room + 1;
        Lemma hint = 0;
        if (bound > room) {
            hint = index.find(move.v, rest, room);
            if (!hint) return false;
            bound = store.bound(hint, rest, room);
        }
        move.bound = weights[move.v] + bound;
        move.hint = hint;
        return true;
    }

    bool borrow(Frame& frame, int v) {
        const Weight best = frame.best;
        const Set state = states[depth - 1];
        for (int row : {2 * v, 2 * v + 1}) {
            const Set nodes = witnesses[row];
            const Weight weight = witness_weights[row];
            const auto lost = [=](int i) { return nodes[i] & ~state[i]; };
            improve(frame, nodes, weight - scales.weight(lost, weight - frame.best));
        }
        return frame.best > best;
    }

    // `frame` is the top one, and the set is those of the nodes that are in its state.
    void improve(Frame& frame, Set nodes, Weight weight) {
        if (weight <= frame.best) return;
        for (int i = 0; i < width; ++i) found[depth - 1][i] = nodes[i] & states[depth - 1][i];
        frame.best = weight;
        frame.above = above(weight);
    }

    void take(Frame& frame, Move& move, Lemma lemma) {
        const int v = move.v, heaviest = 2 * v, latest = 2 * v + 1;
        move.bound = weights[v] + store.bound(lemma);
        move.hint = lemma;
        if (solution_of[lemma]) {
            witnesses.put(latest, solutions[solution_of[lemma]]);
            witnesses[latest][v / 64] |= Word{1} << v % 64;
            witness_weights[latest] = move.bound;
            if (move.bound > witness_weights[heaviest]) {
                witnesses.put(heaviest, witnesses[latest]);
                witness_weights[heaviest] = move.bound;
            }
            improve(frame, witnesses[latest], move.bound);
        }
        index.remember(v, frame.best - weights[v], lemma);
    }

    void open(Set state, Weight need) {
        Frame& frame = push(state, need, std::max<Weight>(need, 0), moves.size());
        Word* const pending = scratch[0];
        for (int i = 0; i < width; ++i) pending[i] = state[i] & frame.above[i];
        int most = -1;
        for (int top = width; top--;)
            while (pending[top]) {
                const int v = 64 * top + 63 - std::countl_zero(pending[top]);
                const Set spared = uncovered[v], earlier = before[v];
                for (int i = 0; i <= top; ++i) pending[i] &= spared[i];
                const int left = scales.count([=](int i) { return state[i] & earlier[i]; });
                frame.first = left > most ? frame.count : frame.first;
                most = std::max(most, left);
                moves.push_back({v, 0, 0});
                ++frame.count;
            }
    }

    void close() {
        const Frame& frame = stack[--depth];
        const Set state = states[depth];
        Word *const untested = scratch[0], *const lacking = scratch[1], *const outside = scratch[2];
        std::fill_n(untested, width, ~Word{0});
        std::fill_n(lacking, width, 0);
        Weight bound = 0;
        for (const Move& move : std::span(moves).subspan(frame.start)) {
            if (!has(frame.above, move.v)) continue;
            const Set spared = uncovered[move.v], earlier = before[move.v];
            const Set missing = store.outside(move.hint);
            for (int i = 0; i < width; ++i) {
                untested[i] &= spared[i];
                lacking[i] |= earlier[i] & missing[i];
            }
            bound = std::max(bound, move.bound);
            store.hints.push_back(move.hint);
        }
        moves.resize(frame.start);
        for (int i = 0; i < width; ++i) outside[i] = state[i] & untested[i];
        bound = reaches.least_bound(outside, bound, frame.best);
        const Set high = bound == frame.best ? frame.above : above(bound);
        for (int i = 0; i < width; ++i)
            outside[i] = (high[i] & untested[i]) | (lacking[i] & ~state[i]);
        const Lemma lemma = store.add(outside, bound);
        index.add(lemma);
        const bool exact = frame.best > frame.need;
        solution_of.push_back(exact ? solutions.size() : 0);
        if (exact) solutions.push(found[depth]);
        Frame& parent = stack[depth - 1];
        closed.put(parent.key, lemma);
        take(parent, moves[parent.place(parent.tried - 1)], lemma);
    }
};
