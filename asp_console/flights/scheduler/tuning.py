"""The constants that steer the search.

They affect how fast the search finds and proves a schedule, and never whether a result is valid.
The values were chosen on the benchmarks. Work is counted in units of about a microsecond. The
module named above each group of constants defines the group's terms.
"""

from typing import NamedTuple


class GreedyWeights(NamedTuple):
    """The penalties of the greedy dispatch rule, as multiples of the runway time that is lost.

    Attributes:
        idle: The weight of time in which the runway stands idle.
        changeover: The weight of time lost by changing from one category to another.
    """

    idle: int
    changeover: int


class Tuning(NamedTuple):
    """A set of constants for the search. Tests use extreme sets to reach every path."""

    # --- The greedy dispatch rule (greedy.py)

    # The weights to try, in order. The first suits long congestion, where no other method has
    # time to finish.
    greedy_weights: tuple[GreedyWeights, ...] = (
        GreedyWeights(256, 64),
        GreedyWeights(256, 16),
        GreedyWeights(16, 16),
        GreedyWeights(16, 0),
    )
    # The rule chooses among this many queues at most, which keeps its work linear.
    max_greedy_queues: int = 24

    # --- The choice of method (methods.py)

    # Work per flight in the first pass: enough for the narrowest beam.
    first_pass_work: int = 600
    # The share of the gap that a method is expected to close, beyond what its last turn closed.
    # A beam gets a larger bonus, because a single beam may finish the proof.
    beam_exploration_bonus: float = 0.1
    other_exploration_bonus: float = 0.04
    # The share of the gap that a method is expected to close in its first turn.
    first_gain: float = 0.3
    # With more chains than this, subgradient ascent runs before the first beam.
    max_chains_for_beam_first: int = 16
    # The Lagrangian bound ignores MPS, so up to this `Instance.band` it only slows the beams.
    max_band_without_multipliers: int = 9

    # --- The rounds of window search (improvement.py)

    # The work of the rounds, as a multiple of the exact search's, if they lead and if they do not.
    # They get less in proportion if the gap is below `wide_gap`.
    leading_share: float = 2
    trailing_share: float = 0.2
    wide_gap: float = 0.2
    # Unless they lead, the rounds wait for this much exact work, which solves most lists.
    head_start: int = 1_000_000
    # The most flights in a window.
    window_size: int = 12
    # The width of the first round, and its growth from round to round.
    first_window_width: int = 32
    window_widening: float = 1.8
    # A round in the incumbent's order has more moves and gains less, so it has this share of that
    # width.
    refining_width_share: float = 0.15
    # A rollout in queue order moves each separation this share of the way towards a mean.
    smoothing: float = 0.4
    # Descents run on lists of up to this many flights, with this multiple of the round's other
    # work, with windows of up to this size, and after this many swaps.
    max_descent_flights: int = 200
    descent_share: float = 3
    descent_window_size: int = 100
    random_swaps: int = 6

    # --- One window search (window_search.py, rollout.py)

    # This multiple of the width is searched for labels that differ enough.
    window_candidates: int = 8
    # Labels are nearly the same if the times at which their runways are free, and the times of
    # their last landings, round to the same multiples of these shares of the mean separation.
    runway_grain: float = 0.5
    landing_grain: float = 0.3
    # A flight passes on all of a delay if it has waited for this share of the mean separation.
    full_wait: float = 0.35
    # Prices are raised by this factor, because a delay also takes choices away from later flights.
    price_factor: float = 1.3
    # In a rollout, time past a deadline costs this multiple of the highest late cost.
    overdue_weight: float = 4

    # --- Time decomposition (decomposition.py)

    # A longer list is split at an idle period before any beam runs, so that gains come early.
    # A shorter list is soon solved, and so tries only the first greedy weights.
    max_undivided_flights: int = 50
    # With overtaking and no MPS, a longer list has too many chains to be searched whole.
    max_free_order_flights: int = 1_200
    # After this much work per flight, a subproblem is split even if it has no idle period.
    forced_split_work: int = 15_000
    # Each side of a split has at least this many flights and this share of the flights, which
    # keeps the tree of subproblems shallow.
    min_subproblem_flights: int = 5
    min_subproblem_share: float = 1 / 8

    # --- Beam search (beam_search.py, methods.py)

    # A narrower beam would be no faster, because each stage has a fixed cost.
    first_width: int = 32
    # In queue order a fairly wide first beam often finishes the proof. Its width is this budget
    # divided by (chains * runways) ** 2, up to the maximum.
    first_width_budget: int = 16_384
    max_first_width: int = 1_024
    # Each beam is this many times as wide as the last. The beams that fail to finish the proof
    # then cost a third of the one that succeeds.
    widening: int = 4
    # Up to this `Instance.band`, dominance leaves so few labels that the second beam can afford
    # the width below.
    narrow_band: int = 6
    narrow_width: int = 24_576
    # Memory seldom allows a wider beam.
    max_width: int = 2**19
    # Limits per stage, as multiples of the width: the early landings that the Lagrangian bound
    # evaluates, the moves that become labels, and the labels that enter the dominance test.
    # Higher limits gained nothing.
    early_moves: int = 48
    kept_moves: int = 8
    candidate_labels: int = 4
    # Pruning this many labels or states, or fewer, takes longer than keeping them.
    few_labels: int = 200
    # The least width of a merging beam.
    min_merging_width: int = 512
    # Merging first rounds ready times to this share of `Instance.max_spacing`.
    finest_grain: float = 1 / 64

    # --- Dominance, precedence and the backlog (dominance.py, chains.py, backlog_bound.py)

    # A block of labels is compared with this many rivals at a time, which keeps the arrays in the
    # processor's cache.
    block: int = 160
    rivals_at_once: int = 256
    # A limit on each label's rivals keeps the work linear. Keeping a dominated label is harmless.
    max_rivals: int = 2_048
    # Rounds against each state's best label continue while they remove this share of the labels.
    min_round_removal: float = 0.15
    # Precedence is tested between a flight and this many before it, which keeps the work linear.
    look_back: int = 256
    # With more chains than this, the backlog bound skips its term for every pair of chains.
    max_paired_chains: int = 20

    # --- Subgradient ascent (subgradient.py, methods.py)

    # The iterations of the first turn (fewer are of no use), their growth from turn to turn, and
    # the number of turns.
    first_iterations: int = 25
    iteration_growth: float = 2
    max_subgradient_turns: int = 7
    # The first step, as a multiple of Polyak's step. The relaxed solutions oscillate, so the steps
    # must shrink: to `last_step_ratio` of the first within a turn, and by `step_decay` per turn.
    step_scale: float = 3
    last_step_ratio: float = 0.05
    step_decay: float = 0.8
    # While the gap is wide, Polyak's step is capped at this share of the flow model's response.
    max_step: float = 0.7
    # The direction is a moving average of subgradients, in which the past has this weight.
    momentum: float = 0.7
    # A turn ends with the mean of the multipliers over this last share of its iterations.
    averaged_share: float = 0.25
    # Besides moving with its busy period, a flight's multiplier moves by the cost of waiting for
    # this many landings. The plain table repeats a flight many times, and needs the smaller step.
    own_step: float = 0.3
    own_step_in_runs: float = 1

    # --- The preemptive relaxation and the flow model (preemptive_bound.py)

    # The number of levels of cost density. More levels add little.
    density_levels: int = 16
    # With more distinct sets of allowed runways than this, all runways are pooled in one machine.
    max_machines: int = 16
    # A flight's processing time lies this share of the way from its least to its mean separation.
    usual_share: float = 0.25
    # Under binding deadlines, extra demand raises nearby multipliers at this multiple of the mean
    # cost density.
    deadline_pressure: float = 3

    # --- The time-indexed tables (time_indexed.py, time_indexed_runs.py)

    # A table extends past the incumbent's last landing by this multiple of `Instance.max_spacing`.
    spare_separations: int = 2
    # A flight's rows in the run table allow for its multiplier to grow by this factor, and extend
    # further by this multiple of `Instance.max_spacing`.
    multiplier_headroom: float = 1.5
    spare_row_separations: int = 3
    # A table that takes more work than this to fill could not be filled often enough.
    max_table_work: int = 400_000
    # The share of the memory budget that a table may take. The beam needs the rest.
    table_memory: float = 0.4


TUNING = Tuning()
