"""The tabu search's settings."""

from dataclasses import dataclass

from ward_model.ranges import check_ranges


@dataclass(frozen=True)
class Parameters:
    """A step is one move, one chain, or one swing of the oscillation."""

    shift_chains: bool = True
    nurse_chains: bool = True
    patience: int = 20_000  # steps without a better roster, before a ward's search stops
    nurse_tenure: int = 1  # steps for which a nurse who has moved is tabu
    split_tenure: int = 6  # recent day/night splits that are tabu
    split_steps: int = 50  # steps after which a change of split is forced
    hopeless_split_steps: int = 5  # the same, where the split's bound cannot beat the best
    price_steps: int = 300  # subgradient steps on the Lagrange multipliers

    def __post_init__(self) -> None:
        check_ranges(
            self,
            patience=(1, 10**12),
            nurse_tenure=(0, 1_000),
            split_tenure=(0, 1_000),
            split_steps=(1, 10**12),
            hopeless_split_steps=(1, 10**12),
            price_steps=(0, 100_000),
        )
