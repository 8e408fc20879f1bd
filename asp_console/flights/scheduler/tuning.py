"""The constants that steer the search. They change how soon it ends, never what it may claim.

Work is counted in units of about a microsecond. The values come from the benchmarks.
"""

from typing import NamedTuple


class GreedyWeights(NamedTuple):
    """How many seconds of runway time the quick rule charges for one that is idle, and for one
    that is lost by a change of category.
    """

    idle: int
    changeover: int


class Tuning(NamedTuple):
    # The quick rule. The first suits a long jam, where nothing else has time to finish.
    greedy_weights: tuple[GreedyWeights, ...] = (
        GreedyWeights(256, 64),
        GreedyWeights(256, 16),
        GreedyWeights(16, 16),
        GreedyWeights(16, 0),
    )
    # It chooses among so many kinds of flights, the first in the queue, to keep its work linear.
    max_greedy_queues: int = 24

    # Work per flight in the first pass over the pieces: enough for the narrowest beam.
    first_pass_work: int = 600
    # The share of the gap that a method is taken to close, on top of what its last turn did.
    # A beam gets more, for it may end the search at a stroke.
    beam_exploration_bonus: float = 0.1
    other_exploration_bonus: float = 0.04
    # What is expected of a method that has had no turn.
    first_gain: float = 0.3

    # A longer piece is divided at a quiet moment before any beam, so that gains come early.
    # A shorter list is soon settled, and so tries only the first thrift.
    max_undivided_flights: int = 50
    # In free order without MPS, a longer piece has too many chains to be searched whole.
    max_free_order_flights: int = 1_200
    # After this much work per flight, a piece is divided even where it is not quiet.
    forced_split_work: int = 15_000
    # A half has so many flights, and this share of the whole, which keeps the tree shallow.
    min_subproblem_flights: int = 5
    min_subproblem_share: float = 1 / 8

    # With more chains than this, prices come before the first beam.
    max_chains_for_beam_first: int = 16
    # Below this width a beam costs no less, since each stage has a fixed cost.
    first_width: int = 32
    # In queue order, a first beam often ends the search if it is as wide as is still cheap:
    # this, divided by the square of the chains times the runways, up to a limit.
    first_width_budget: int = 16_384
    max_first_width: int = 1_024
    # With this factor, the beams that fail cost a third of the one that succeeds.
    widening: int = 4
    # The band is MPS times the runways. In a narrow one, dominance keeps the labels so few that
    # the second beam may be this wide.
    narrow_band: int = 6
    narrow_width: int = 24_576
    # Memory seldom allows a wider beam.
    max_width: int = 2**19
    # Multiples of the width: the early times that prices may sift, the moves that may become
    # labels, and the labels that may enter the test for dominance. More gained nothing.
    early_moves: int = 48
    kept_moves: int = 8
    candidate_labels: int = 4
    # With no more labels or states than this, weeding them takes longer than carrying them on.
    few_labels: int = 200
    # A merging beam is at least so wide. It first rounds ready times to this share of the widest
    # separation.
    min_merging_width: int = 512
    finest_grain: float = 1 / 64

    # Labels are compared so many at a time, which keeps the arrays in the processor's cache.
    block: int = 160
    rivals_at_once: int = 256
    # Comparing with only so many keeps the work linear. A label missed costs time, not exactness.
    max_rivals: int = 2_048
    # Rounds against each state's best label go on while they remove at least this share.
    min_round_removal: float = 0.15
    # For precedence, a flight is compared with so many before it. This too keeps the work linear.
    look_back: int = 256
    # The backlog looks at every pair of chains, which for more than these takes too long.
    max_paired_chains: int = 20

    # Prices ignore MPS, so up to this band they only slow the beams.
    max_band_without_multipliers: int = 9
    # The rounds of a first turn at the prices; fewer are of no use. Later ones grow by a factor.
    first_iterations: int = 25
    iteration_growth: float = 2
    max_subgradient_turns: int = 7
    # The first step as a multiple of Polyak's, and how that shrinks within a turn and from turn to
    # turn. The runways' best paths swing about, so only small steps settle.
    step_scale: float = 3
    last_step_ratio: float = 0.05
    step_decay: float = 0.8
    # Far from the best schedule, Polyak's step is cut to this share of what the fluid advises.
    max_step: float = 0.7
    # To damp the swings, a step follows the mean surplus, which fades by this factor a round,
    momentum: float = 0.7
    # and a turn ends with the mean of the prices in this last share of its rounds.
    averaged_share: float = 0.25
    # Beside its jam, a flight's own price moves by the cost of waiting for so many landings.
    # The plain table repeats a flight many times over, and so needs the smaller step.
    own_step: float = 0.3
    own_step_in_runs: float = 1
    # More levels of cost tell the fluid little more.
    density_levels: int = 16
    # With more choices of runways than this, a pipe for each would take too long.
    max_machines: int = 16
    # Where its flights' work lies between the least separation and the usual one.
    usual_share: float = 0.25
    # Under deadlines that bind, a surplus raises the prices nearby as this many mean levels would.
    deadline_pressure: float = 3

    # A table runs on behind the best schedule for so many of the widest separations.
    spare_separations: int = 2
    # The table of runs leaves room for a price to grow by this factor, and by so many of those.
    multiplier_headroom: float = 1.5
    spare_row_separations: int = 3
    # A table that takes more work than this to fill could not be filled often enough.
    max_table_work: int = 400_000
    # The share of the memory budget that a table may take. The beam needs the rest.
    table_memory: float = 0.4


TUNING = Tuning()
