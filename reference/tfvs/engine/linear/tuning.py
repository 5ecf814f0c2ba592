"""The numbers that steer branch and cut. None can make a proof wrong.

They were chosen by timing noisy rankings, sparse random digraphs and real partial tournaments, on
several seeds. A *node* of distance is one of mean weight. Work is in units of about a microsecond.
"""

# Rounds and targets
FIRST_STEP = 7  # nodes; a gap of this size is mostly closed by the first tree or the second
LEAST_STEP = 0.5  # nodes; a smaller rise does not repay a new root
FINAL_STRETCH = 3  # a step grows by a third if that reaches the best set, and so saves a round
FIRST_TREE = 300  # cases, or a few seconds
STEP_CHANGE = 2  # a step's fall after a failure, and its most growth, as forecasts are rough
RETRY = 2  # each unfinished tree multiplies the limit, so the lost work is at most the last tree's
GROWTH = 3  # from each tree to the next, so that all earlier ones cost half as much as the last
PATIENCE = 3  # a tree may be this many times its forecast, since a restart loses work

# Local search
WALK = 150  # work for each node, in which a walk mostly finds the best set
WALK_NODES = 3000  # a larger graph gets one walk, no longer than here: setting one up cannot pause
WALK_GROWTH = 8  # turns that add as much again, for large graphs that need longer walks
RINS_VALUE = 0.6  # a node that the programme removes more is left out; best sets seldom keep one
CROSSOVER_EVERY = 2  # turns, where all pairs met: there the programme is a poorer guide
NARROW_WALK = 4  # and a walk among fewer nodes can be this many times shorter
PROOF_TURN = 60  # work for each node between two walks
PROOF_GROWTH = 100  # and more for each walk since the last gain, so that walks fade to a sixth

# The root
STALL, STALL_TURNS = 0.2, 3  # cuts must close this share of the gap in so many turns, or we branch
NEAR_STALL_TURNS = 2  # where the gap is within a first step, the tree's own cuts do as well
SMALL_GAP = 2  # nodes, which a few cases close sooner than more turns of cuts and probes
ROOT_TAILING_OFF = 0.01  # of the gap; when a turn of cycles closes less, cuts do better
ROOT_CUTS = 30  # zero-half cuts in a turn; more slow the programme by more than they raise it

# The tree
TREE_CUTS = 15  # zero-half cuts in a case; with none, trees are four times as large
TAILING_OFF = 0.7  # a turn must close this share of the gap that is left, or we branch
LONG_CYCLES_WAIT = 16  # cases at most between two searches; the list holds most that are needed
ROUNDING_EVERY = 4  # cases; neighbouring ones round to the same set
LEMMA_TERMS = 4  # a longer lemma is seldom broken again
ACTIVE = 0.3  # the slack at which a row no longer counts in the choice of a node

# Rows and the pool
BROKEN = 1e-3  # a cycle that misses less is within the noise of the floats
WORTH_A_CUT = 0.01  # any other row must miss this much, since it is longer
LOOSE = 0.6  # the slack at which a row leaves; tighter ones are wanted again after a backtrack
ROWS = 4  # for each node, before the loose ones leave in the middle of a solve
RECALL = 2  # one row for this many nodes returns at a time; the worst broken ones overlap
POOL = 30  # facts for each node, at which testing them costs a fifth of a solve
POOL_WASTE = 2  # the pool is rebuilt at this many times the size it needs, so adding stays cheap
CYCLES_A_NODE, CYCLES_COMPARED = 2, 16  # a few of the worst at each node spread the rows evenly
LONG_CYCLES = 500_000  # work; after it, the cycles found so far go to the programme

# The list of short cycles
LISTING = 20  # work for each node; if one length took more, the next would not repay its cost
LISTING_GROWTH = 8  # a length that takes this many times as much is given up
LISTED_NODES = 2000  # a larger graph gets no more work, so that its first bound comes soon
LISTED_LENGTH = 7  # nodes; longer cycles are many, and few of them are ever broken

# Zero-half cuts
CUT_TERMS = 30  # longer cuts make each pivot dear; a limit of 60 takes half as long again
CUT_COEFFICIENT = 100  # cuts of cuts would otherwise outgrow the floats
HALVED_SLACK = 0.5  # a sum has no room for two looser rows
HALVED_ROWS = 60  # a sum of more rows is nearly always too long
HALVED_GAIN = 0.1  # twice what the cut must miss

# Probing
BUSY_ARCS = 8  # for each node; where more arcs are in many triangles, probes seldom succeed
MOST_ARCS = 20_000  # each holds a bitset, and each packing reads them all
CONFLICTS = 2  # once both ends have this many, only the programme shows if a lemma is needed
MISSES, MISSES_A_LEMMA = 10, 0.5  # arcs come best first, so this many failures end a pass
PROBE_FROM = 1  # the first turn of the root goes to cuts, which are cheaper
PROBE_PIVOTS = 1000  # a probe that succeeds needs far fewer
PROBE_AGAIN = 0.5  # a failed probe is repeated once it came within this share of the gap
WORTH_A_LEMMA = 0.05  # what the solution must miss it by, since a probe costs a solve

# Block cuts
BLOCK_SIZE = 20  # nodes at first, which the recurrence solves in any tournament at once
BLOCK_GROWTH, BLOCK_SHRINKAGE = 1.5, 0.8  # after all blocks were solved, and after one was not
BLOCK_LEAST = 5  # nodes; triangles and zero-half cuts describe a smaller block
BLOCK_MOST = 0.5  # of the nodes; a larger block is nearly the recurrence's own task
BLOCK_STAGES = 4, 2, 1  # blocks first grow to these parts of their size, which keeps them even
BLOCK_JITTER = 0.5  # either way, on a row's weight, so that each turn gets other blocks
BLOCK_WORK = 300  # for each node of a block, so that a turn costs a few solves
BLOCK_GRAIN = 60  # steps of weight; halves to sixths stay exact, and the recurrence stays quick

# HiGHS. Rows are nearly all ones, so scaling gains nothing. Devex pricing restarts at no cost
# after a change of rows or basis, where steepest edge computes every weight anew.
HIGHS = {"simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
PIVOTS = 10**6  # in effect no limit, but it ends a solve that cycles
SLICE, SLICE_PIVOTS = 10**5, 20  # the work between two pauses, and the pivots that repay a restart
TOLERANCE = 1e-6  # ten times HiGHS's own
MARGIN = 1e-5  # relative; an objective this close to the ceiling is judged by the exact sum

# Exact sums
DENOMINATOR = 1 << 30  # of every multiplier; all the rounding together stays far below one unit
NEGLIGIBLE = DENOMINATOR >> 10  # an error in the duals that is not worth refining
CONVERGENCE = 4  # a refinement must divide the error by this, or it has stalled
REFINED_RANGE = 1 << 16  # a dual this many times the error is settled, and its row stays tight
REFINED_COST = 1 << 22  # the largest cost that HiGHS sees, which leaves digits for the small ones

# Estimates of work and memory
STRIDE = 500  # work between two pauses that the caller sees; most steps cost less than a pause
BITS_A_UNIT = 2500  # a step on bitsets costs a further unit for each so many bits
PIVOT, PIVOT_LINES, PIVOT_ENTRIES = 10, 40, 400  # work, and a unit for so many lines or entries
RESTART, RESTART_PIVOTS = 150, 12  # work to call HiGHS, and the pivots that a new basis equals
SUMMAND_BYTES = 100  # a pair and its multiplier, in a list
PACKING = 400_000  # work; signals wait for this packing, so it must stay under half a second

# The work of single steps, as timed. Those on bitsets are multiplied by `cycles.step_cost`.
START = 2  # to begin on a node or a row
SEARCH = 3  # to begin a search from a node
LIGHT_STEPS = 4  # steps that only add or unite, which make a unit
VISITED_SETS = 8  # a visit in a search for a shortest cycle costs a step over this
PARITY_STEPS = 6  # of the elimination modulo 2, which make a unit
ARCS_TRIED = 100  # at a node, before enough broken triangles are found
BROKEN_CYCLE = 3  # to find the best third node of one
SUMMAND = 2  # to add a short fact to a sum
PACKED_NODE = 2  # for each node, to share out the weights in a probe
SUMMED_NODE = 3  # to add up the rows by their duals
REFINED_NODE = 8  # to do so and measure the error
RANKED_NODE = 2  # to add it to a set, if there is a ranking to place it in
SEARCHED_NODE = 8  # and if a search must show that it closes no cycle
POOL_SCAN = 30  # NumPy's calls in one look through a pool
POOL_TERMS = 200  # terms that add a unit to that
