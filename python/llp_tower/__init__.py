"""Limited-lookahead supervisory control of discrete-event systems.

>>> import llp_tower as llp
>>> llp.load("amended", window=38).decide("~rho1 rho1 alpha ~rho4 ~delta1").enabled
['rho4']

`load` opens a built-in scenario or a file, and `Problem` takes a plant that is written in Python. `llp_tower.gym` makes
either into an environment for a learning agent.
"""

from ._decision import Decision
from ._errors import BudgetError, Error, InputError, ModelWarning
from ._models import Automaton, Net, Plant, Variable
from ._native import VERSION
from ._problem import Problem, built_in, load
from ._records import Analysis, Explanation, Record, Tick, Totals
from ._run import Run

__version__ = VERSION
__all__ = [
    "Analysis",
    "Automaton",
    "BudgetError",
    "Decision",
    "Error",
    "Explanation",
    "InputError",
    "ModelWarning",
    "Net",
    "Plant",
    "Problem",
    "Record",
    "Run",
    "Tick",
    "Totals",
    "Variable",
    "built_in",
    "load",
]
