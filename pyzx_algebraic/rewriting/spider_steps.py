from .spider_rules import *  # noqa: F403
