"""The constants of SplitMix64 (Steele, Lea and Flood, 2014), as the int64 that torch can hold."""


def as_int64(number: int) -> int:
    return (number + 2**63) % 2**64 - 2**63


GOLDEN_GAMMA = as_int64(0x9E3779B97F4A7C15)
FIRST_MULTIPLIER = as_int64(0xBF58476D1CE4E5B9)
SECOND_MULTIPLIER = as_int64(0x94D049BB133111EB)
