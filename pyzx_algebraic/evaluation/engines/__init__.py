"""Ways to sum a connected, simplified network. `interface.py` says what an engine is."""

from . import cut_rank, dense, sweep, walsh
from .interface import Engine

ENGINES: dict[str, Engine] = {
    "sweep": sweep.engine,
    "walsh": walsh.engine,
    "dense": dense.engine,
    "cut_rank": cut_rank.engine,
}
