"""Times whole ``hxopt`` commands, against the time to import NumPy."""

import functools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .models import AIR
from .timing import figure, race, table


def run():
    optimize = [Path(sys.executable).with_name("hxopt"), "optimize", "plate-fin-cost"]
    air = [f"--set={key}={value}" for key, value in (AIR | {"model.level": "detailed"}).items()]
    with tempfile.TemporaryDirectory() as folder:
        # Bytecode is cached in the folder, so that a checkout starts as an installed package would.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}

        def command(arguments, cache=folder):
            settings = {"env": environment | {"HXOPT_CACHE": cache}, "capture_output": True}
            return functools.partial(subprocess.run, arguments, check=True, **settings)

        seconds = race(
            {
                '`python -c "import numpy"`': command([sys.executable, "-c", "import numpy"]),
                "`hxopt optimize plate-fin-cost`": command(optimize),
                "With real air, from the second run on": command([*optimize, *air]),
                "With real air, the first time": command([*optimize, *air], cache=""),
            }
        )
    floor = next(iter(seconds.values()))
    rows = [[name, figure(s), figure(s / floor)] for name, s in seconds.items()]
    return f"""## Start-up

From the start of the process to its end.

{table(["Command", "Seconds", "Ratio"], rows)}
"""
