from .translations import to_zh as to_zh
from .translations import to_zx as to_zx
