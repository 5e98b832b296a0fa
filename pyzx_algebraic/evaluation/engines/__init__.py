"""Ways to sum a connected, simplified network. `interface.py` says what an engine is."""

from . import cut_rank, dense, sweep, walsh
from .interface import Engine

ENGINES: dict[str, Engine] = {
    "sweep": sweep.from_the_inputs,
    "table_sweep": sweep.from_a_table,
    "walsh": walsh.engine,
    "dense": dense.engine,
    "cut_rank": cut_rank.engine,
}
