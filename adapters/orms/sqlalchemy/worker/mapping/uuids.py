"""UUID keys that are the same in every run of a case."""

from random import Random
from uuid import UUID


class Uuids:
    """They are not ascending, as real ones are not, and never begin with the zeros of the harness's own."""

    def __init__(self) -> None:
        self._random = Random(0)

    def restart(self) -> None:
        self._random.seed(0)

    def take(self) -> str:
        return str(UUID(int=self._random.getrandbits(128) | 1 << 127, version=4))
