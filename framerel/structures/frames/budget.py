"""How hard the reliability analysis of a frame tries: every limit on its work, with the reason.

Limits count work and samples, never seconds, so that a cell shows the same digits on a slow machine. A unit of work is
one run of the collapse programme for a small frame, about a third of a millisecond.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Budget:
    """A share is a mechanism's probability over that of the likeliest one. Distances are in standard deviations."""

    # The search
    exhaustive_work: float = 5000
    """Every point is probed under every combination if that takes less. Otherwise the search is thrifty."""
    sections_per_work: float = 20
    """For that estimate: a solve takes one unit, and one more for so many sections."""
    rival_work: float = 0.9
    most_rivals: int = 16
    """A thrifty search learns a mechanism under the combinations that do this share of the most work in it, too."""
    push_beyond: float = 3.0
    """Each case is pushed this far past the least β: far enough for a mechanism that it governs to come first."""
    sure_start_beyond: float = 1.0
    """Elementary mechanisms and squash loads are tried if their β is within this of the least."""
    start_beyond: float = 2.0
    start_work: float = 400
    """So are those within this, which matter only as parts of likelier ones, until this work is spent."""
    least_starts: int = 4
    """The nearest ones are tried whatever their β, since a sum of them may be far likelier than each."""
    most_starts: int = 400
    """More than the beams of a tower with a thousand sections."""
    mixes_per_case: int = 2
    """Random mixes of the loads, for mechanisms that need one case high and another reversed."""
    mix_scatter: float = 1.5
    """The strengths in a mix scatter by this many times their own standard deviation."""
    follow_share: float = 1e-4
    """The programme is solved at the design point of every mechanism with this share."""
    follow_gain: float = 0.01
    """A mechanism of a family that was followed is followed again only if its β is lower by this much."""
    follow_batch: int = 16
    """Design points are cheaper by the batch, but each batch may find likelier mechanisms that should go first."""
    most_follows: int = 150
    follow_work: float = 250
    """In one stage. A few steps reach a fixed point; more only wander among equals."""
    follows_between: int = 6
    """So many of the likeliest new modes are followed after each batch of runners-up, and each round of the check."""
    branch_share: float = 1e-4
    thorough_branch_work: float = 50
    """Runners-up are sought down to this share, so that a small frame's list is whole, until this work is spent."""
    main_share: float = 0.03
    most_branch_work: float = 400
    """Then only for the main families, with this share, until this is spent. Their hinges also move next door."""
    branch_batch: int = 4
    """Families that are branched before their runners-up are followed."""
    forbidden_strength: float = 3.0
    """A hinge is forbidden by this factor on its mean strength."""
    most_forbidden: int = 10
    shake: float = 2.0
    """A mechanism with more hinges gets as many probes with this many times the steel's scatter."""

    # The set of known mechanisms
    kept_share: float = 1e-6
    """Rarer mechanisms are left out of pf and of the lists."""
    most_kept: int = 3000
    """Each sample is tested against all of them. The check measures what the others would add."""
    least_gain: float = 5e-5
    """A mechanism of a known family is learnt only if its load factor is lower by this share."""

    # The check
    first_rays: int = 32
    """Enough to learn the places where a hinge may also sit. Each further round has twice as many."""
    most_rays: int = 400
    check_work: float = 1300
    """It buys a thousand rays in a small frame, and about a hundred in the largest."""
    whole: float = 0.2
    """The set is whole enough if it misses less than this share of pf."""
    check_aim: float = 0.004
    cheap_check_work: float = 300
    costly_check_aim: float = 0.008
    """That share is measured to the first error; once this work is spent, the second will do."""
    unseen: float = 0.1
    unseen_of_seen: float = 0.5
    """n rays can all pass by a ratio that 1/n of them would meet, so its excess over n is added to the error.

    That excess is taken as 0.1, or as half the largest of the last two rounds.
    """
    upset: float = 0.02
    upset_work: float = 5000
    """A round that finds a β this much below the least has shown the set to be wrong. It is repeated, for so long."""
    thrifty_ties: int = 3
    near_tie: float = 0.1
    """On a ray, other combinations are solved too if a known mechanism of theirs is within this of collapse.

    A thrifty search solves only the nearest few.
    """

    # The sampling
    fine: float = 0.003
    fine_points: int = 12_000
    """Sampling aims at this relative standard error of pf while it is cheap, for so many points."""
    aim: float = 0.006
    sampling_work: float = 2e9
    """Then at this one, which is 0.0015 in a β of 4, for so many multiplications: a quarter of a second."""
    rough: float = 0.015
    """While the error is above this, it goes on to four times that work."""


BUDGET = Budget()
