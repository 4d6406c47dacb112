"""Plants that several tests use."""

from collections import Counter

import llp_tower as llp


class Reservoir(llp.Plant):
    """The level must stay from 1 to 7. A storm can add 2 once after each sale, so then pumping is safe up to 3."""

    controllable, uncontrollable = ["pump", "sell"], ["storm"]

    def start(self):
        return 2, False

    def successors(self, state):
        level, has_rained = state
        yield "pump", (level + 2, has_rained)
        yield "sell", (level - 2, False)
        if not has_rained:
            yield "storm", (level + 2, True)

    def is_legal(self, state):
        return 1 <= state[0] <= 7


class Endless(llp.Plant):
    """A tree with no end, in which no two traces meet. It counts what it is asked."""

    controllable, uncontrollable = ["go"], ["left", "right"]

    def __init__(self):
        self.asked = Counter()

    def start(self):
        return 1

    def successors(self, state):
        self.asked["successors", state] += 1
        return [("go", 3 * state), ("left", 3 * state + 1), ("right", 3 * state + 2)]

    def is_legal(self, state):
        self.asked["is_legal", state] += 1
        return True
