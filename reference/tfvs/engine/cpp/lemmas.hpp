// The twin of the class Store in lemmas.py.
#pragma once

#include <span>
#include <tuple>

#include "rows.hpp"

using Lemma = std::uint32_t;

struct Store {
    const Scales& scales;
    Rows rows;  // a lemma's bound and then the nodes that it lacks, since they are read together
    std::vector<Lemma> hints;
    std::vector<std::uint32_t> ends;
    std::vector<std::tuple<Lemma, int, Lemma>> reaches;

    Store(const Scales& scales, Set everything) : scales(scales), rows(scales.width + 1) {
        add(everything, 0);
    }

    Lemma last() const { return ends.size() - 1; }
    Set outside(Lemma lemma) const { return rows[lemma] + 1; }
    Weight bound(Lemma lemma) const { return rows[lemma][0]; }

    std::span<const Lemma> hints_of(Lemma lemma) const {
        return {hints.data() + ends[lemma - 1], hints.data() + ends[lemma]};
    }

    std::size_t bytes() const {
        return rows.words.size() * sizeof(Word) + (hints.size() + ends.size()) * sizeof(Lemma);
    }

    // Its hints are those pushed since the last.
    Lemma add(Set outside, Weight bound) {
        if (std::max(hints.size(), ends.size()) >= INT32_MAX) throw std::bad_alloc();
        rows.words.push_back(bound);
        rows.words.insert(rows.words.end(), outside, outside + scales.width);
        ends.push_back(hints.size());
        return last();
    }

    Weight bound(Lemma lemma, Set nodes, Weight room) const {
        const Weight own = bound(lemma);
        const Set lacking = outside(lemma);
        return own + scales.weight([=](int i) { return nodes[i] & lacking[i]; }, room - own);
    }

    // The needed lemmas alone, with hints that count back modulo 2^32. It renumbers `wanted`.
    Store trimmed(std::vector<Lemma>& wanted) const {
        std::vector<char> needed(ends.size());
        for (Lemma lemma : wanted) needed.at(lemma) = true;
        for (auto [before, v, hint] : reaches) needed[hint] = true;
        for (Lemma lemma = last(); lemma; --lemma)
            if (needed[lemma])
                for (Lemma hint : hints_of(lemma)) needed[hint] = true;
        Store kept(scales, outside(0));
        kept.hints.reserve(hints.size());
        kept.rows.words.reserve(rows.words.size());
        std::vector<Lemma> numbers(ends.size());
        for (Lemma lemma = 1; lemma <= last(); ++lemma) {
            if (needed[lemma]) {
                const Lemma own = kept.last() + 1;
                for (Lemma hint : hints_of(lemma))
                    kept.hints.push_back(hint ? numbers[hint] - own : 0);
                kept.add(outside(lemma), bound(lemma));
            }
            numbers[lemma] = kept.last();
        }
        for (auto [before, v, hint] : reaches)
            kept.reaches.emplace_back(numbers[before], v, numbers[hint]);
        for (Lemma& lemma : wanted) lemma = numbers[lemma];
        return kept;
    }
};
