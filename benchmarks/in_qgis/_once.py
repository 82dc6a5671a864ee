"""One run with every usual output in a file, so that its time and memory are its own."""

from __future__ import annotations

import json
import resource
import sys
import tempfile
import time

from qgis.core import QgsProcessingException, QgsVectorLayer

from paretositing.benchmarks.measure import finish
from paretositing.scripts.headless import run, start

algorithm, cap_mb, parameters = json.loads(sys.argv[1])
start()
if cap_mb:
    resource.setrlimit(resource.RLIMIT_DATA, (cap_mb << 20, cap_mb << 20))
names = (
    ["OUTPUT"]
    if algorithm == "validgrid"
    else ["PLANS", "CENTERS", "SERVICE_AREAS", "ALLOCATION", "STUDY"]
)
with tempfile.TemporaryDirectory() as folder:
    began, error, plans = time.perf_counter(), "", []
    try:
        results = run(
            algorithm, **{**{name: f"{folder}/{name}.gpkg" for name in names}, **parameters}
        )
    except QgsProcessingException as refusal:
        results, error = {}, str(refusal)
    seconds = time.perf_counter() - began
    for plan in QgsVectorLayer(results["PLANS"]).getFeatures() if "PLANS" in results else ():
        pairs = zip(plan.fields().names(), plan.attributes())
        plans.append({name: value for name, value in pairs if isinstance(value, (int, float))})
# Not getrusage, whose peak a process inherits from its parent.
with open("/proc/self/status") as status:  # noqa: PTH123
    mb = next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
print(json.dumps({"seconds": seconds, "mb": mb, "plans": plans, "error": error}))
finish()
