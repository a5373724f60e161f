"""The settings of the method: how the swarm moves, and when it stops."""

from dataclasses import dataclass
from typing import ClassVar

from pso.settings.kinds import Choice, Integer, Points, Ranges, Real
from pso.settings.section import Section, setting
from pso.support.i18n import N_, _

Rows = tuple[tuple[float, ...], ...]

_COEFFICIENT = Real(-1e6, 1e6)
CONSTRICTION_PULL = 2.05


def _classic(swarm: "Swarm") -> bool:
    return swarm.method == "classic"


def _pulled(swarm: "Swarm") -> bool:
    return swarm.method in ("classic", "constriction")


def _by_hand(swarm: "Swarm") -> bool:
    return swarm.method != "auto"


@dataclass(frozen=True)
class Swarm(Section):
    prefix: ClassVar[str] = "swarm."

    method: str = setting(
        Choice(
            {"classic": N_("Classic"), "spring": N_("Spring"), "constriction": N_("Constriction"), "auto": N_("Auto")}
        ),
        "classic",
        N_("Method"),
        N_(
            "Classic: inertia and two random pulls. Spring: a damped oscillation about a random target. "
            "Constriction: Clerc's factor χ in place of inertia. Auto: needs no tuning, and restarts when stuck."
        ),
    )
    particles: int = setting(
        Integer(1, 100_000, 5), 30, N_("Particles"), N_("The size of the swarm, m. More explore better and cost more.")
    )
    iterations: int = setting(
        Integer(0, 1_000_000, 10), 100, N_("Iterations"), N_("How many times every particle moves, k.")
    )
    w: float = setting(
        _COEFFICIENT,
        0.7298,
        N_("Inertia w"),
        N_("The share of its velocity that a particle keeps. High explores; low settles."),
        when=_classic,
    )
    w_end: float | None = setting(
        _COEFFICIENT,
        None,
        N_("Final w"),
        N_("If set, w changes in equal steps and reaches this value at the last move."),
        when=_classic,
        blank=N_("constant"),
    )
    c1: float = setting(
        _COEFFICIENT,
        1.49618,
        N_("Cognitive c₁"),
        N_("How strongly a particle is pulled back to the best point that it has visited."),
        when=_pulled,
    )
    c2: float = setting(
        _COEFFICIENT,
        1.49618,
        N_("Social c₂"),
        N_("How strongly a particle is pulled towards the leader."),
        when=_pulled,
    )
    stiffness: float = setting(
        Real(1, 1e6, 0.5),
        2.0,
        N_("Stiffness K"),
        N_("The spring's constant. A stiffer spring swings further past its target in one step."),
        when=lambda swarm: swarm.method == "spring",
    )
    c1_end: float | None = setting(
        _COEFFICIENT,
        None,
        N_("Final c₁"),
        N_("If set, c₁ changes in equal steps and reaches this value at the last move."),
        when=_pulled,
        advanced=True,
        blank=N_("constant"),
    )
    c2_end: float | None = setting(
        _COEFFICIENT,
        None,
        N_("Final c₂"),
        N_("If set, c₂ changes in equal steps and reaches this value at the last move."),
        when=_pulled,
        advanced=True,
        blank=N_("constant"),
    )
    dt: float = setting(
        Real(1e-9, 1e6),
        1.0,
        N_("Time step Δt"),
        N_("The time that one iteration stands for."),
        when=_by_hand,
        advanced=True,
    )
    velocity_limit: tuple[tuple[float, float], ...] | None = setting(
        Ranges(symmetric=True),
        None,
        N_("Velocity limit"),
        N_("Vmin : Vmax, for all variables or for each. One number v means −v : v."),
        when=lambda swarm: _pulled(swarm) or (_by_hand(swarm) and swarm.initial_velocity in ("limits", "shared")),
        blank=N_("no limit"),
    )
    order: str = setting(
        Choice({"sequential": N_("Sequential"), "synchronous": N_("Synchronous")}),
        "sequential",
        N_("Update order"),
        N_(
            "Sequential: a new leader guides the very next particle. "
            "Synchronous: all particles move, then the bests change."
        ),
        when=_by_hand,
        advanced=True,
    )
    leader: str = setting(
        Choice({"best-ever": N_("Best ever"), "current": N_("Current best")}),
        "best-ever",
        N_("Leader"),
        N_("The best point ever found, or the present position of the particle that is best now."),
        when=_by_hand,
        advanced=True,
    )
    draws: str = setting(
        Choice({"coordinate": N_("Per coordinate"), "particle": N_("Per particle")}),
        "coordinate",
        N_("Random draws"),
        N_("A fresh r₁ and r₂ for every coordinate, or one pair for the whole particle."),
        when=_by_hand,
        advanced=True,
    )
    neighbourhood: str = setting(
        Choice(
            {"global": N_("Everyone"), "ring": N_("Ring"), "von-neumann": N_("Von Neumann"), "random": N_("Random")}
        ),
        "global",
        N_("Neighbourhood"),
        N_("Whose best a particle follows. Few neighbours spread news slowly, which resists local optima."),
        when=_by_hand,
        advanced=True,
    )
    neighbours: int = setting(
        Integer(1, 100),
        2,
        N_("Neighbours"),
        N_("How many other particles each one listens to."),
        when=lambda swarm: _by_hand(swarm) and swarm.neighbourhood in ("ring", "random"),
        advanced=True,
    )
    wall: str = setting(
        Choice(
            {
                "stop": N_("Stop"),
                "stop-all": N_("Stop entirely"),
                "reflect": N_("Reflect"),
                "wrap": N_("Wrap around"),
                "random": N_("Random place"),
            }
        ),
        "stop",
        N_("Wall"),
        N_(
            "What happens to a coordinate that leaves the domain. Stop puts it on the bound and zeroes "
            "that part of the velocity; Stop entirely zeroes the whole velocity."
        ),
        when=_by_hand,
        advanced=True,
    )
    initial_positions: str = setting(
        Choice({"uniform": N_("Uniform"), "latin-hypercube": N_("Well spread")}),
        "uniform",
        N_("Initial positions"),
        N_("Anywhere at random, or a Latin hypercube: one particle in each of m slices of every axis."),
        when=lambda swarm: swarm.positions is None,
        advanced=True,
    )
    initial_velocity: str = setting(
        Choice(
            {
                "zero": N_("At rest"),
                "limits": N_("Within the limit"),
                "domain": N_("From the domain"),
                "shared": N_("One for all"),
            }
        ),
        "zero",
        N_("Initial velocity"),
        N_("Zero; uniform in [Vmin, Vmax]; uniform in [Xmin, Xmax]/Δt; or one random vector shared by all."),
        when=lambda swarm: _by_hand(swarm) and swarm.velocities is None,
        advanced=True,
    )
    positions: Rows | None = setting(
        Points(),
        None,
        N_("Given positions"),
        N_("Your own initial swarm: spaces between coordinates, semicolons between particles."),
        advanced=True,
        blank=N_("none"),
    )
    velocities: Rows | None = setting(
        Points(),
        None,
        N_("Given velocities"),
        N_("Your own initial velocities: spaces between coordinates, semicolons between particles."),
        advanced=True,
        blank=N_("none"),
    )

    def check(self) -> None:
        last = (self.c1 if self.c1_end is None else self.c1_end) + (self.c2 if self.c2_end is None else self.c2_end)
        if self.method == "constriction" and min(self.c1 + self.c2, last) <= 4:
            raise self.blame("c1", _("Constriction needs c₁ + c₂ above 4; 2.05 each is usual."))
        if self.effective("initial_velocity") == "limits" and self.velocity_limit is None:
            raise self.blame("initial_velocity", _("This choice needs a velocity limit."))

    def effective(self, name: str) -> object:
        """The setting's value, or its default where the method does not use it."""
        declared = self.declared()[name]
        return getattr(self, name) if declared.when(self) else declared.default


@dataclass(frozen=True)
class Stop(Section):
    prefix: ClassVar[str] = "stop."

    target: float | None = setting(
        Real(),
        None,
        N_("Target value"),
        N_("Stop once the best value is at least this good."),
        advanced=True,
        blank=N_("no target"),
    )
    stall: int | None = setting(
        Integer(1, 1_000_000, 5),
        None,
        N_("Stall limit"),
        N_("Stop after this many iterations in a row without improvement."),
        advanced=True,
        blank=N_("no limit"),
    )
    stall_tolerance: float = setting(
        Real(0, step=1e-6),
        0.0,
        N_("Least improvement"),
        N_("A gain no larger than this does not count as an improvement."),
        when=lambda stop: stop.stall is not None,
        advanced=True,
    )
    evaluations: int | None = setting(
        Integer(1, step=100),
        None,
        N_("Evaluation limit"),
        N_("Stop before the function would be evaluated more times than this."),
        advanced=True,
        blank=N_("no limit"),
    )
    seconds: float | None = setting(
        Real(0, step=1),
        None,
        N_("Time limit (s)"),
        N_("Stop after this many seconds. Where the run ends then depends on the computer."),
        advanced=True,
        blank=N_("no limit"),
    )
