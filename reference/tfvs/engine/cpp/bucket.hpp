// The twin of the class _Bucket in lemma_index.py.
//
// Where Python has one long column for a node, this has a short one in each block. Most blocks are
// ruled out by their first few columns.
#pragma once

#include "lemmas.hpp"

constexpr int BLOCK = 256;

// One bit for each lemma of a block. The compiler makes one instruction of an operation on these
// where the processor has AVX2, and two with SSE2 or NEON.
struct alignas(BLOCK / 8) Column {
    using Bits = Word __attribute__((vector_size(BLOCK / 8)));
    Bits bits;

    static Column filled(bool bit) { return {Bits{} - Word{bit}}; }
    void flip(int i) { bits[i / 64] ^= Word{1} << i % 64; }
    bool any() const { return bits[0] | bits[1] | bits[2] | bits[3]; }
};

struct Bucket {
    using Block = std::vector<Column>;  // for each varying node, in order: the lemmas that hold it

    std::vector<Lemma> lemmas;
    std::vector<Block> blocks;
    Column filled{};  // the places of the newest block that are taken
    Weight least;
    std::vector<Word> first, varying;
    std::vector<int> ranks;  // for each word, the varying nodes in the words below it
    std::int64_t scans = 0, hits = 0;

    Bucket(Set outside, int width, Weight bound)
        : least(bound), first(outside, outside + width), varying(width), ranks(width) {}

    // The place in a block of a varying node, given as one bit of word i.
    int column(int i, Word bit) const { return ranks[i] + std::popcount(varying[i] & (bit - 1)); }

    std::size_t bytes() const { return blocks.size() * blocks[0].size() * sizeof(Column); }

    void add(Lemma lemma, Set outside, Weight bound, int scans_for_a_hit) {
        const int place = lemmas.size() % BLOCK;
        if (place == 0) {
            forget(scans_for_a_hit);
            begin_block();
        }
        for (std::size_t i = 0; i < first.size(); ++i)
            for (Word left = outside[i] ^ first[i]; left; left &= left - 1) {
                const Word bit = left & -left;
                if (!(varying[i] & bit)) begin_column(i, bit);
                blocks.back()[column(i, bit)].flip(place);
            }
        filled.flip(place);
        least = std::min(least, bound);
        lemmas.push_back(lemma);
    }

  private:
    void forget(int scans_for_a_hit) {
        if (hits * scans_for_a_hit < scans) {
            const std::size_t dropped = std::min<std::size_t>(2, blocks.size() - 1);
            blocks.erase(blocks.begin(), blocks.begin() + dropped);
            lemmas.erase(lemmas.begin(), lemmas.begin() + BLOCK * dropped);
        }
        scans = hits = 0;
    }

    // A column begins as if every lemma were like the first.
    void begin_block() {
        Block& block = blocks.emplace_back();
        block.reserve(ranks.back() + std::popcount(varying.back()));
        for (std::size_t i = 0; i < first.size(); ++i)
            for (Word left = varying[i]; left; left &= left - 1)
                block.push_back(Column::filled(!(first[i] & left & -left)));
        filled = Column::filled(false);
    }

    void begin_column(std::size_t i, Word bit) {
        for (Block& block : blocks)
            block.insert(block.begin() + column(i, bit), Column::filled(!(first[i] & bit)));
        varying[i] |= bit;
        for (std::size_t j = i + 1; j < ranks.size(); ++j) ++ranks[j];
    }
};
