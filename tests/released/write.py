"""Write the stored files of this folder. Run it with release 67687f2 on the path."""

from pathlib import Path

import pandas as pd

import pdmtp

COUNTS = {name: name for name in ("x1", "n1", "x2", "n2")}


def results():
    df = pd.DataFrame(
        {"z": [4, 3.5, 0.1, 0.2], "p": [6.3e-5, 4.7e-4, 0.92, 0.84], "family": list("aabb")}
    )
    events = pdmtp.datasets.load("mmrv").iloc[:12].mtp.fisher_exact(**COUNTS)
    return {
        "bh": df.mtp.bh(m=100),
        "compare": df.mtp.compare(["holm", "bh"], by="family"),
        "families": df.mtp.benjamini_bogomolov(family="family"),
        "graph": df.mtp.graphical(graph=pdmtp.Graph.holm(4)),
        "intervals": df.mtp.bh().mtp.fcr_ci(estimate="z", selected="reject"),
        "two_calls": df.mtp.bky().mtp.holm(prefix="h_"),
        "safety": events.mtp.discrete_holm(),
    }


if __name__ == "__main__":
    for name, result in results().items():
        result.to_parquet(Path(__file__).with_name(f"{name}.parquet"))
