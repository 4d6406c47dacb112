"""A Gymnasium environment in which the agent is the dispatcher, and the supervisor is its shield.

It needs the extra `llp-tower[gym]`.
"""

import array
import enum
from collections.abc import Callable
from typing import Any

try:
    import gymnasium
    import numpy as np
    from numpy.typing import NDArray
except ImportError as missing:
    raise ImportError("llp_tower.gym needs Gymnasium: install llp-tower with its extra `gym`") from missing

from ._errors import InputError
from ._observation import Encoder
from ._opening import File
from ._problem import Problem, load

__all__ = ["ID", "Env"]

ID = "llp_tower/Problem-v0"
"""What `gymnasium.make` knows `Env` by."""

_UNBOUNDED = 1e30
_STEPS = 1000


class _Default(enum.Enum):
    STEPS = enum.auto()


class Env(gymnasium.Env[Any, np.int64]):
    """A problem as an environment. A step is the agent's action, and then the traffic up to its next choice.

    The actions are the controllable events and then waiting, as `actions` lists them. One that `action_masks` rules out
    is replaced by waiting. The reward is the problem's own. An episode ends at a breach or when nothing more can
    happen. It is cut off after `max_steps`, which is 1,000 unless Gymnasium has a `max_episode_steps` registered for
    it. `info` says whether there was a `breach`, whether the supervisor was in `error`, and whether the action was
    `refused`.

    With `shield=False` there is no supervisor, and the agent may make any move that is active.

    An observation is the state as a row of numbers, which `features` names. For a `Plant` it is the numbers in the
    state, with a fixed code from 0 to 1 for anything else. Give `observe` and its `observation_space` to make your own
    from such a state.
    """

    metadata = {"render_modes": ["ansi"], "render_fps": 4}

    def __init__(
        self,
        problem: Problem | File,
        *,
        shield: bool = True,
        max_steps: int | None | _Default = _Default.STEPS,
        observe: Callable[[Any], Any] | None = None,
        observation_space: gymnasium.Space[Any] | None = None,
        render_mode: str | None = None,
    ) -> None:
        if render_mode not in (None, "ansi"):
            raise InputError(f'`render_mode` is "ansi" or None, not {render_mode!r}')
        self.render_mode = render_mode
        self._problem, self._shield = problem if isinstance(problem, Problem) else load(problem), shield
        self._encoder = Encoder()
        self._inner = self._problem._inner.environment(shield)
        # The episode's seed and its actions so far, from which a pickle or a copy plays it again.
        self._episode: tuple[int, array.array[int]] | None = None
        self._max_steps, self._observe = max_steps, observe
        self._steps = 0
        # What came before the first choice, if it has already ended the episode.
        self._early_end: tuple[float, bool, bool, bool, bool] | None = None
        self.actions: list[str | None] = [*self._inner.moves(), None]
        """The event of each action. The last is None, which is to wait."""
        self.action_space = gymnasium.spaces.Discrete(len(self.actions))

        features = self._inner.features()
        self.features = [name for name, _ in features]
        """What each number of an observation stands for. It is empty for a `Plant`."""
        if (observe is None) != (observation_space is None) or (observe is not None and features):
            raise InputError("`observe` and `observation_space` go together, and are for a Plant")
        if observation_space is not None:
            self.observation_space = observation_space
        elif features:
            most = np.array([_UNBOUNDED if most is None else max(most, 1) for _, most in features], np.float32)
            self.observation_space = gymnasium.spaces.Box(np.zeros_like(most), most, dtype=np.float32)
        else:
            shape = (len(list(self._encoder.numbers_in(self._inner.state()))),)
            self.observation_space = gymnasium.spaces.Box(-_UNBOUNDED, _UNBOUNDED, shape, np.float32)
            self._observe = self._as_numbers

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        """Begins an episode after the problem's trace. One seed gives one episode, for the same actions."""
        super().reset(seed=seed)
        self._episode = int(self.np_random.integers(2**63)), array.array("I")
        _, is_over, breach, error, _ = outcome = self._inner.begin(self._episode[0])
        self._steps, self._early_end = 0, outcome if is_over else None
        return self._observation(), {"breach": breach, "error": error, "refused": False}

    def step(self, action: int | np.int64) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """Takes an action, and plays on to the agent's next choice."""
        if self._episode is None:
            raise gymnasium.error.ResetNeeded("call `reset` before the first `step`")
        if not 0 <= action < len(self.actions):
            raise InputError(f"the actions are 0 to {len(self.actions) - 1}, not {action}")
        reward, is_over, breach, error, refused = self._early_end or self._inner.act(int(action))
        if self._early_end is None:
            self._episode[1].append(int(action))
        self._steps += 1
        self._early_end = None
        most = self._most_steps()
        is_cut_off = not is_over and most is not None and self._steps >= most
        return self._observation(), reward, is_over, is_cut_off, {"breach": breach, "error": error, "refused": refused}

    def action_masks(self) -> NDArray[np.bool_]:
        """For each action, whether it is allowed now. Waiting always is. In an error, the fallback moves meanwhile."""
        return np.frombuffer(self._inner.mask(), np.bool_)

    def render(self) -> Any:
        """The state's name, if `render_mode` is "ansi"."""
        return self._inner.state_name() if self.render_mode else None

    def _most_steps(self) -> int | None:
        if not isinstance(self._max_steps, _Default):
            return self._max_steps
        # Gymnasium's own wrapper counts the steps, and takes the limit out of the spec that it leaves here.
        registered = gymnasium.registry.get(self.spec.id) if self.spec else None
        return None if registered and registered.max_episode_steps else _STEPS

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_inner"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._inner = self._problem._inner.environment(self._shield)
        if self._episode is not None:
            seed, actions = self._episode
            self._inner.begin(seed)
            for action in actions:
                self._inner.act(action)

    def _observation(self) -> Any:
        if self._observe is None:
            return np.frombuffer(self._inner.observation(), np.float32)
        return self._observe(self._inner.state())

    def _as_numbers(self, state: object) -> NDArray[np.float32]:
        row = np.fromiter(self._encoder.numbers_in(state), np.float32)
        if row.shape != self.observation_space.shape:
            raise InputError(f"the state {state!r} has another size than the start, so give the Env an `observe`")
        return row


gymnasium.register(
    ID, entry_point="llp_tower.gym:Env", max_episode_steps=_STEPS, kwargs={"problem": "busy", "max_steps": None}
)
