"""The engine's tuning constants. None can make an answer wrong. linear/ has a list of its own.

Work is counted in units of about a microsecond, and n is the number of nodes.
"""

# Counting work
SPEED_UP = 10  # of the compiled walk over its Python twin
RECURRENCE_SPEED_UP = 80  # and of the compiled recurrence
PAUSE = 5_000  # work between two pauses of a loop: brief to a person, long beside a call
TURN = 10_000  # work in one turn of a prover: long beside the cost of switching
THREAD_TURN = 12_000  # the same for a thread; the first to end waits out the turn of the other
WIDTH = 2  # tasks side by side; the same on every machine, and each needs its own memory
LOOK = 10_000  # work between two looks at the limits
SET_UP = 200  # the work of starting a task, however small
TRIMMED = 3  # lemmas that a unit of work copies into a table
CALL = 5  # the work of calling a loop from Python
LONG_SET = 1024  # nodes, at which a step on sets takes twice as long as on a few
MOVE = 25  # the work of a move of the walk in Python
SCANNED = 30  # kept nodes that add a unit to it
VISITS = 4  # steps of a move that searches for cycles, in Python, that make a unit of work
NODE_SET_UP = 20  # the work of setting up a search, for each node
NESTED_SEARCH = 100  # the work of looking for a nested set at one node
MATCHED_PAIRS = 10  # pairs of nodes that add a unit to the work of finding a largest clique

# Sets and graphs
DIGITS_FOR_A_BIT = 200  # visiting one member of a long set costs as much as writing these digits
ROW_SAMPLE = 32  # rows tell whether a matrix is sparse
BAND = 128  # rows that are renumbered together, and stay in the cache as text
SPARSE = 1 / 5  # of n²; with fewer arcs most pairs never met, and long cycles matter
BATCH = 4096  # candidates that share one pass over the arcs, as a set is grown
BATCH_LEAST = 300  # candidates, whose searches cost as much as that pass in a larger graph
BATCH_DEGREE = 100  # arcs for each node, below which such a pass is cheaper than a search each

# The recurrence
FEW_TO_WEIGH = 8  # nodes; a larger state is seldom light enough to be worth adding up
MARGIN = 6  # a second visit aims lower by the typical weight over this, or thresholds creep down
LATE_NODES = 0.7  # of the nodes; too many others would pay for a loose reach before this
NEAR = 20  # nodes from the goal, within which a reach may be loose
BITS_A_BYTE = 7  # of a long integer, since Python keeps 30 bits in 4 bytes
LEMMA_BYTES = 60  # in a table: three slots and an integer, besides its bits and hints
NEARLY_DONE = 0.95  # of the nodes bounded, from which on the best set is near the optimum

# The index of lemmas
BUCKETS = 16  # for each node at most, which only very uneven weights come near
MISSES = 3  # nodes that a lemma may lack; the third saves a tenth of the lemmas, a fourth little
RECENT = 4  # lemmas that are tried before the buckets, and that settle two thirds of the moves
RECENT_LEVELS = 32  # thresholds with lists of their own, for each node; few are in use at a time
SCANS_FOR_A_HIT = 1_000  # of a block, which cost as much as to find and check a lost lemma again

# The recurrence counts its work in ticks, fitted to its times on real and random tournaments
TICKS = 100  # that make a unit of work in C++
MOVE_TICKS = 4
STATE_TICKS = 30
BUCKET_TICKS = 6
BLOCK_TICKS = 2
CANDIDATE_TICKS = 2

# The direction of the recurrence
AT_ONCE = 15_000  # work, in which most components are solved with no second thought
TURNED_PAIRS = 50  # pairs of nodes that add a unit to it, as turning a large graph round is slow
CLEAR_LEAD = 1.25  # a direction is dropped once it has this many times as many nodes left
DIRECTION_TURNS = 8  # for both directions side by side; longer trials chose no better

# The walk
CHILL = 4  # a loss of a typical weight is first accepted with the chance 2^-CHILL
CHILL_SPARSE = 2  # more heat helps ranked moves where pairs never met, and on every other seed
SEARCHED_NODES = 3000  # in a larger graph a search is so long that ranked moves gain as much
COOLING = 5  # what is added to either by the end of a walk
FIRST_WALK = 10_000  # work, for a goal; a longer walk costs more than its better goal saves
LATE_WALK = 25_000  # work, which finds the best set of a few hundred nodes or comes close
WALK_DOUBLING = 2  # walks, after which each gets twice the work; a few short ones mostly suffice

# The race
LEAD = 16  # the leader's work for each unit of the other's, which insures against a wrong guess
LATE = 4_000_000  # where the recurrence leads, its work before HiGHS is even loaded
SMALL_SPARSE = 40  # nodes; up to here the recurrence solves even sparse digraphs at once
LARGE_SPARSE = 200  # nodes; past this it never does
MOSTLY_MET = 3 / 8  # of n²; with fewer arcs, branch and cut wins more often than not
SLIGHT_LEAD = 4  # its share there
FEW_UPSETS = 1 / 16  # of n²; with more, the programme's bound is too weak
LONG_UPSET = 2 / 7  # of n: the triangles on a triangle's upset; 0.4 under noise, 0.1 in rankings
MEAN_UPSET = 1 / 10  # the same with each upset counted once, so that a few odd nodes do not decide
UPSET_SAMPLE = 20_000  # upsets are enough to tell
TINY_GAP = 3  # nodes between the bounds of branch and cut, which it closes in a few branchings
SMALL_GAP = 6  # nodes, which it may well close
GAP_NODES = 80  # and one more for this many nodes
DOUBTED = 1 / 2  # its share when the gap is wider
HANDOVERS = 10  # times that the recurrence gives it a set; each costs a pass over the nodes
LEAST_PROMISE = 0.1  # of a limit, that even a lagging recurrence may use

# Bounds on what the race leaves open. The fractions are of a component's budget.
BUDGET = 24_000_000  # the work that `auto` may give the race: a wait of seconds, not of minutes
BEAM = 1 / 100  # the beam only gives the walk its start
WALK = 1 / 8  # longer walks seldom found more
BLOCKS = 3 / 4  # the bound is further from the optimum than the set is
QUICK_BEAM = 50_000  # work for the set that must exist whatever the limits
BEAM_TRIES = 8  # last nodes for each state at least; fewer miss good sets
BEAM_SHAPE = 4  # beyond that, the beam tries about this many times as many nodes as it is wide
RACE_TIME = {"auto": 0.6, "exact": 0.85, "fast": 0.8}  # of a time limit; the rest is for bounds
LONGEST_PLAN = 300  # seconds; blocks sized for a longer limit would pass the memory budget
GRACE = 0.25  # seconds past a limit or a signal, for bounds on the components that have none
SKETCH_FIRST = 2_000  # nodes; the first bounds of a larger sparse component take longer than that
RESERVE = 1 / 2  # of the time of those bounds: making the last set maximal takes about as long
SUMMAND_SECONDS = 4e-6  # to copy one summand of a deduction into the certificate
BOUNDS_TIME = 0.95  # of a time limit; the rest is for putting the answer together

# Blocks. The fractions are of their budget.
FIRST_BLOCK = 32  # nodes, which are solved at once whatever they hold
BLOCK_GROWTH = 1.2  # from one try to the next, which makes a block some times as costly
PARTITION = 1 / 5  # to solve every block once; this also keeps the proof quick to check
TANGLING = 1 / 6  # for the swaps that a quick guide chooses; those by exact values get the rest
SWAP = 40  # the work of NumPy's calls in one such swap
SWAP_PAIRS = 60  # pairs of a block's nodes that add a unit to it, in the product of matrices
SWAP_NODES = 50  # nodes of the graph that do so, as rows are copied
WEIGHT_LEVELS = 16  # that the guide tells apart, so that its floats hold exact integers

# The method `fast`
SWEEPS = 12  # of the greedy search over the nodes; later ones find next to nothing
TIPS = 3  # nodes and arcs from each end of the order that it tries, as those are in most triangles
HINTS = 40  # further nodes that it tries, of those known to have an upset
SMALL_CLIQUE = 32  # a clique of this size is quick to solve, whatever it holds

# All optimal sets
TIGHT_BYTES = 300  # for a state on an optimal path: its list of moves, and two slots in tables
PATIENCE = 4  # moves for each node with nothing new, after which a solve is quicker than a walk
