// The constants of tuning.py that the recurrence needs. module.cpp reads them from there.
#pragma once

struct Tuning {
    int few_to_weigh, misses, recent, recent_levels, scans_for_a_hit;
    int move_ticks, state_ticks, bucket_ticks, block_ticks, candidate_ticks;
};
