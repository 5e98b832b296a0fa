"""How a case is timed."""

import resource
import sys
import time


def measure(function, *arguments):
    """Runs a case, and adds the peak memory of this process in bytes."""
    times = function(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return times, peak * (1 if sys.platform == "darwin" else 1024)


def best(function, prepare=lambda: None):
    """The shortest of up to five runs, within about three seconds."""
    times = []
    while len(times) < 5 and sum(times) < 3:
        argument = prepare()
        start = time.perf_counter()
        function() if argument is None else function(argument)
        times.append(time.perf_counter() - start)
    return min(times)
