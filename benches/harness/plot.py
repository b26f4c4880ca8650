"""The plot of speed-up against workers."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure


def plot_scaling(
    title: str, measured: dict[int, float], simulated: dict[int, float], path: Path
) -> None:
    """Both tables give the speed-up over one worker, by the number of workers."""
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    figure.suptitle(title)
    speed, efficiency = figure.subplots(1, 2)
    for table, label, style in ((measured, "measured", "o-"), (simulated, "simulation", "s--")):
        speed.plot(list(table), list(table.values()), style, label=label)
        efficiency.plot(list(table), [gain / count for count, gain in table.items()], style)
    counts = sorted({*measured, *simulated})
    for axes, name in ((speed, "speed-up over one worker"), (efficiency, "efficiency")):
        axes.set_xscale("log", base=2)
        axes.set_xticks(counts, [str(count) for count in counts])
        axes.set(xlabel="workers", ylabel=name, ylim=(0, None))
        axes.grid(alpha=0.3)
    speed.legend()
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)
