"""Plots the paper's comparison of handover policies: its Figures 4 to 6, with Table II as text.

    python compare_policies.py ../../../examples/paper-150.csv

With no --server, it starts the installed `handover` tool. It needs matplotlib.
"""

import argparse

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import leo_handover

# Okabe and Ito's colours, which suit colour-blind readers.
STYLES = {
    "demand-aware": ("#0072B2", "-"),
    "signal-strength": ("#E69F00", "--"),
    "visibility-time": ("#009E73", "-."),
    "signal-and-visibility": ("#CC79A7", ":"),
}
PANELS = {
    "handover_count": "Handovers per terminal",
    "service_time_s": "Service time (s)",
    "mean_snr": "Mean SNR (linear)",
}


def plotted_figures(terminals: pd.DataFrame) -> pd.DataFrame:
    """By the paper's measures a terminal that was never served is the best. Here it is the worst."""
    figures = terminals[list(PANELS)].astype(float)
    figures.loc[terminals["served_count"] == 0, list(PANELS)] = [np.inf, 0, 0]
    return figures


def table_row(result: leo_handover.Simulation) -> dict[str, object]:
    served = result.terminals.query("served_count > 0")
    return {
        "policy": result.policy, "availability": f"{result.availability:.3%}", "never_served": len(result.terminals) - len(served),
        "handovers_mean": served["handover_count"].mean(), "handovers_p90": served["handover_count"].quantile(0.9),
        "mean_snr": result.mean_snr}


def plot(results: list[leo_handover.Simulation], path: str) -> None:
    figure, axes = plt.subplots(1, len(PANELS), figsize=(12, 4), sharey=True, layout="constrained")
    for panel, (quantity, label) in zip(axes, PANELS.items()):
        for result in results:
            values = np.sort(plotted_figures(result.terminals)[quantity])
            colour, dashes = STYLES[result.policy]
            panel.step(values, np.arange(1, len(values) + 1) / len(values), dashes, where="post", color=colour, label=result.policy)
        panel.set_xlabel(label)
        panel.grid(alpha=0.3)
    axes[0].set_ylabel("Share of terminals at or below")
    axes[0].set_ylim(0, 1.02)
    axes[0].legend()
    figure.savefig(path, dpi=150)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("terminals", help="a CSV file with id, latitude_deg and longitude_deg")
    parser.add_argument("--server", help="HOST:PORT of a running server")
    parser.add_argument("--step-s", type=float, default=1)
    parser.add_argument("--out", default="comparison.png")
    arguments = parser.parse_args()

    terminals = pd.read_csv(arguments.terminals, converters={"id": str})
    try:
        with leo_handover.Client(arguments.server) if arguments.server else leo_handover.Client.local() as client:
            results = [client.simulate(terminals=terminals, step_s=arguments.step_s, policy=policy) for policy in STYLES]
    except leo_handover.HandoverError as error:
        raise SystemExit(error) from None

    print(pd.DataFrame(map(table_row, results)).to_string(index=False, float_format="{:.2f}".format))
    plot(results, arguments.out)
    print(f"Wrote {arguments.out}")


if __name__ == "__main__":
    main()
