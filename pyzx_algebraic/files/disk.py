"""The former place of core/disk.py."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..core.disk import *  # noqa: F403

from ..core import disk

sys.modules[__name__] = disk
