"""Point fits beside pysrat and SurPyval: the same models on the same 43 data sets.

Usage: python benchmarks/fit_peers.py DATA [pysrat] [surpyval]
"""

import math
import sys
import warnings
from pathlib import Path

from fit_common import PYSRAT, SURPYVAL, by_pysrat, by_surpyval, data_sets, timed

from predict.growth.estimation.point import point_fit
from predict.growth.models.catalog import model_named

PEERS = {"pysrat": (PYSRAT, by_pysrat, 40), "surpyval": (SURPYVAL, by_surpyval, 20)}
MARGIN = 0.01


def compare(folder: Path, peer: str) -> bool:
    models, theirs, target = PEERS[peer]
    sets = [data for _, data in data_sets(folder)]
    for model in models:  # imports are not timed
        theirs(sets[0], model), point_fit(sets[0], model)
    our_time = their_time = 0.0
    leads = []
    for data in sets:
        for model in models:
            if data.kind not in model_named(model).kinds:
                continue
            ours, estimate = timed(point_fit, data, model)
            other, log_likelihood = timed(theirs, data, model)
            our_time, their_time = our_time + ours, their_time + other
            leads.append(estimate.log_likelihood - log_likelihood)
    ratio = their_time / our_time
    print(
        f"{peer}: {len(leads)} fits in {their_time:.1f} s, ours in {our_time:.2f} s: "
        f"{ratio:.1f} times faster (target {target})\n"
        f"  log-likelihood: ours higher in {sum(lead > MARGIN for lead in leads)}, "
        f"lower in {sum(lead < -MARGIN for lead in leads)}; "
        f"it gave none in {sum(map(math.isnan, leads))}"
    )
    return ratio >= target


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    met = [compare(Path(sys.argv[1]), peer) for peer in sys.argv[2:] or PEERS]
    sys.exit(0 if all(met) else 1)
